path "secret/data/wallet/gateway" {
  capabilities = ["read"]
}
