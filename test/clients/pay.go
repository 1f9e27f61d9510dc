// Arguments: the gateway, an email, its password, and the receiver's number.
package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"

	wallet "github.com/example/wallet"
)

func must[T any](value T, _ *http.Response, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	config := wallet.NewConfiguration()
	config.Servers = wallet.ServerConfigurations{{URL: os.Args[1]}}
	api := wallet.NewAPIClient(config)
	logIn := func(password string) (*wallet.Tokens, *http.Response, error) {
		login := wallet.Login{Username: &os.Args[2], Password: &password}
		return api.AuthAPI.AuthLogIn(context.Background()).Login(login).Execute()
	}

	var refusal *wallet.GenericOpenAPIError
	if _, _, err := logIn("a wrong password"); errors.As(err, &refusal) {
		fmt.Println(refusal.Model().(wallet.OAuthError).Error)
	}
	ctx := context.WithValue(context.Background(), wallet.ContextAccessToken, must(logIn(os.Args[3])).AccessToken)

	transfer := wallet.NewTransfer(os.Args[4], "200000.01", "USD")
	sent := must(api.TransactionsAPI.TransactionTransfer(ctx).Transfer(*transfer).IdempotencyKey("one").Execute())
	fmt.Println(sent.Status, sent.Amount)

	id := must(api.WalletsAPI.WalletList(ctx).Execute()).Items[0].Id
	fmt.Println(must(api.WalletsAPI.EntryListOwn(ctx, id).Execute()).Items[0].Amount)
	fmt.Print(must(api.WalletsAPI.EntryOwnStatement(ctx, id).Execute()))
}
