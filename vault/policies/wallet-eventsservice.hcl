path "secret/data/wallet/eventsservice" {
  capabilities = ["read"]
}
