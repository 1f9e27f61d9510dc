path "secret/data/wallet/walletservice" {
  capabilities = ["read"]
}
