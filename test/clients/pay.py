# Arguments: the gateway, an email, its password, and the receiver's number.
import sys

from wallet import AuthenticatedClient, Client
from wallet.api.auth import auth_log_in
from wallet.api.transactions import transaction_transfer
from wallet.api.wallets import entry_list_own, entry_own_statement, wallet_list
from wallet.models import Login, Transfer

url, email, password, receiver = sys.argv[1:]


def log_in(password):
    return auth_log_in.sync(client=Client(url), body=Login(username=email, password=password))


assert log_in("").error == "invalid_request"
print(log_in("a wrong password").error)
client = AuthenticatedClient(url, token=log_in(password).access_token)

transfer = Transfer(receiver_customer_number=receiver, amount="200000.01", currency="USD")
sent = transaction_transfer.sync(client=client, body=transfer, idempotency_key="one")
print(sent.status, sent.amount)

wallet_id = wallet_list.sync(client=client).items[0].id
print(entry_list_own.sync(wallet_id, client=client).items[0].amount)
sys.stdout.reconfigure(encoding="utf-8")
print(entry_own_statement.sync(wallet_id, client=client))
