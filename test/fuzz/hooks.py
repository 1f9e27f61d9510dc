"""Signs the fuzzer in, and puts real values into many of its requests, so that they reach business code."""

import json
import os
import random
import time
import uuid
from urllib.parse import urlsplit

import requests
import schemathesis

CONTEXT = json.loads(os.environ["FUZZ_CONTEXT"])
GATEWAY = CONTEXT["gatewayUrl"]
REAL = CONTEXT["real"]
RENEW_AFTER_SECONDS = 200
# The chance of each field to be made real: a request is left wild, is mixed, or is plausible throughout.
SHARES = [0, 0.7, 1, 1]
# The document calls dates, amounts and addresses strings, so the fuzzer would not come near their limits by itself.
EDGES = [
    *["0000-01-01", "0001-01-01T00:00:00+23:59", "9999-12-31", "9999-12-31T23:59:59-23:59", "2026-02-30"],
    *["1000000000000.01", "9" * 40, "1e3", "-0", "NaN", 1e308, 5e-324, 2**31, 2**63],
    *["::/0", "fe80::1%eth0", "::ffff:203.0.113.7/120", "203.0.113.7/33", "+03:00"],
    *["a\x00b", " ", "%", "\\", "__proto__", "constructor", "\u0130" * 100, "\U0001f4b8" * 250],
]

if urlsplit(GATEWAY).hostname != "127.0.0.1":
    raise ValueError(f"The fuzzer runs only against loopback, and not against {GATEWAY}")

dice = random.Random(CONTEXT["seed"])
session = {"renew_at": 0}
cursors = {}


def sign_in(login):
    answer = requests.post(f"{GATEWAY}/api/v1/auth/login", json=login, timeout=60)
    answer.raise_for_status()
    return answer.json()


def access_token():
    if time.monotonic() >= session["renew_at"]:
        session.update(sign_in(CONTEXT["login"]), renew_at=time.monotonic() + RENEW_AFTER_SECONDS)
    return session["access_token"]


def unique():
    """Every role throws the same dice on the same product, so the role keeps their emails apart."""
    return str(uuid.uuid5(uuid.UUID(int=dice.getrandbits(128)), CONTEXT["role"]))


def new_customer_token():
    email, password = f"{unique()}@example.com", unique()
    person = {"firstName": "Leaving", "email": email, "password": password}
    requests.post(f"{GATEWAY}/api/v1/auth/register", json=person, timeout=60).raise_for_status()
    return sign_in({"username": email, "password": password})["access_token"]


def quote_terms():
    currency, other = dice.choice([("USD", "EUR"), ("USD", "EUR"), ("EUR", "USD")])
    return {"currency": currency, "toCurrency": other, dice.choice(["amount", "toAmount"]): dice.choice(["1", 2.5])}


def new_quote_id():
    headers = {"Authorization": f"Bearer {access_token()}"}
    answer = requests.post(f"{GATEWAY}/api/v1/transactions/exchanges/quote", json=quote_terms(), headers=headers, timeout=60)
    answer.raise_for_status()
    return answer.json()["id"]


def made_real(fields, share, own):
    """`own` has the values that depend on the operation."""
    pools = {**REAL["fields"], **own}
    return {
        name: dice.choice(pools[name]) if pools.get(name) and dice.random() < share else value
        for name, value in fields.items()
    }


def with_an_edge(fields):
    """Now and then one field of a plausible request, where no other field's fault hides it."""
    if not fields or dice.random() > 0.25:
        return fields
    return {**fields, dice.choice(sorted(fields)): dice.choice(EDGES)}


def plausible_body(path, body):
    """For the bodies whose fields must fit each other."""
    if path.endswith("/auth/login"):
        return REAL["login"] if dice.random() < 0.7 else {"refresh_token": sign_in(CONTEXT["spare"])["refresh_token"]}
    if path.endswith("/fraud/rules"):
        rule = dice.choice(REAL["rules"])
        shared = [*rule.keys() - {"kind"}, "action", "isActive", "description"]
        return {**rule, **{name: value for name, value in body.items() if name in shared}}
    if path.endswith("/restrictions"):
        name = dice.choice(["customerId", "walletId"])
        return {"reason": body.get("reason"), name: dice.choice(REAL["fields"][name])}
    if path.endswith("/exchanges/quote"):
        return quote_terms()
    if path.endswith("/exchanges") and CONTEXT["role"] == "customer":
        return {"quoteId": new_quote_id()}
    if "confirmPassword" in body:
        return {**body, "confirmPassword": body.get("password")}
    return body


def aim_at_our_receiver(case, share):
    """The product calls a webhook's URL. So whatever might be one is replaced, in wild requests too."""
    webhooks = CONTEXT["webhooks"]
    if case.path_parameters:
        ids = webhooks["spare"] if case.operation.method.upper() in ("PATCH", "DELETE") else [webhooks["kept"]]
        own = {"id": ids, "deliveryId": [webhooks["deliveryId"]]}
        case.path_parameters = made_real(case.path_parameters, share, own)
    if not isinstance(case.body, dict):
        if "url" in repr(case.body):
            case.body = []
    elif "url" in case.body and (share > 0 or "/" in repr(case.body["url"])):
        case.body = {**case.body, "url": webhooks["url"]}


def aim_at_a_rate(case, share):
    own = CONTEXT["rates"][case.operation.path.rsplit("/", 1)[1]]
    case.path_parameters = made_real(case.path_parameters or {}, share, own)
    if isinstance(case.body, dict) and "id" in case.body:
        case.body = {**case.body, **made_real({"id": case.body["id"]}, share, own)}


def aim_at_the_bank(case, share):
    path, bank = case.operation.path, CONTEXT["bank"]
    if case.path_parameters:
        ids = next(ids for part, ids in bank["ids"].items() if part in path)
        case.path_parameters = made_real(case.path_parameters, share, {"id": ids})
    if share < 1 or case.operation.method.upper() != "POST":
        return
    bodies = next((bodies for end, bodies in bank["bodies"].items() if path.endswith(end)), None)
    if path.endswith("/statements"):
        case.body, case.query, case.media_type = bank["statement"].encode(), {}, "application/octet-stream"
    elif path.endswith("/accounts"):
        terms = {"name": "Fuzzed", "currency": "KWD", "holderName": "Holder", "openingDate": "2020-01-01"}
        case.body = with_an_edge({**terms, "openingBalance": "0", "accountNumber": unique()[:23]})
    elif bodies:
        case.body = with_an_edge(dice.choice(bodies))


@schemathesis.hook
def before_call(ctx, case, kwargs):
    path = case.operation.path
    share = dice.choice(SHARES)
    token = CONTEXT["login"] and access_token()

    if case.path_parameters:
        ids = next((ids for part, ids in REAL["ids"].items() if f"/{part}/" in path), [])
        if ("/transactions/" in path or path.endswith("/erase")) and dice.random() < 0.7:
            ids = REAL["suited"].get(path.rsplit("/", 1)[1], ids)
        if path.endswith("/admin/customers/{id}"):
            # A new email would end the logins that the run itself needs.
            ids = REAL["fields"]["customerId"]
        case.path_parameters = made_real(case.path_parameters, share, {"id": ids})
        if path.endswith("/freeze") and case.path_parameters.get("id") in REAL["neverFrozen"]:
            case.path_parameters = {"id": ids[-1]}
    if isinstance(case.query, dict):
        case.query = made_real(case.query, share, {"cursor": cursors.get(path)})
        if share == 1 and dice.random() < 0.8:
            case.query.pop("cursor", None)
            case.query = with_an_edge(case.query)
    if isinstance(case.body, dict):
        fresh = {"email": [f"{unique()}@example.com"], "reference": [unique(), unique(), unique(), REAL["reference"]]}
        case.body = made_real(case.body, share, fresh)
        if share == 1:
            case.body = with_an_edge(plausible_body(path, case.body))
        if share == 1 and token and path.endswith("/auth/logout"):
            # A session of its own, so that the run's lives on.
            doomed = sign_in(CONTEXT["login"])
            token, case.body = doomed["access_token"], {"refresh_token": doomed["refresh_token"]}

    if CONTEXT["role"] == "customer" and path.endswith(("/me/lock", "/me/sign-out")):
        # Any such request would end the run's own session.
        token = token and new_customer_token()
    if share == 1 and CONTEXT["role"] == "customer" and path.endswith("/customers/me/close"):
        # The run's own customer has money, and so stays.
        token = new_customer_token()

    if "/webhooks" in path:
        aim_at_our_receiver(case, share)
    if "/rates/" in path:
        aim_at_a_rate(case, share)
    if "/admin/bank/" in path:
        aim_at_the_bank(case, share)

    # The product logs the request id, and the test counts by it.
    case.headers["X-Request-Id"] = f"fuzz.{CONTEXT['role']}.{case.operation.definition.raw['operationId']}"
    if token:
        case.headers["Authorization"] = f"Bearer {token}"


@schemathesis.hook
def after_call(ctx, case, response):
    if response.status_code == 200 and b'"nextCursor":"' in response.content:
        cursors[case.operation.path] = [response.json()["nextCursor"]]
