path "secret/data/wallet/customerservice" {
  capabilities = ["read"]
}
