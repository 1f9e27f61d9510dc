path "secret/data/wallet/fraudservice" {
  capabilities = ["read"]
}
