path "secret/data/wallet/transactionservice" {
  capabilities = ["read"]
}
