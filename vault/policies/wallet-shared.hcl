# Every service gets this policy and the one with its own name.
path "secret/data/wallet/shared" {
  capabilities = ["read"]
}

# With these two, a service needs nothing from Vault's default policy.
path "auth/token/renew-self" {
  capabilities = ["update"]
}

path "auth/token/lookup-self" {
  capabilities = ["read"]
}
