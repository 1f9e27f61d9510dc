# The seven services on real servers, for development: every password here is public.
#
#   docker compose up --build --wait
#   docker compose logs seed          # the development logins
#   docker compose down --volumes     # deletes the data

x-values:
  - &database-password wallet-dev-password
  - &keycloak-password wallet-dev-password
  - &root-token my-root-token
  - &gateway-address 172.29.87.2
  - &app-origin http://localhost:5000
  - &gateway-secret-id gateway-dev-secret-id
  - &customer-secret-id customer-dev-secret-id
  - &fraud-secret-id fraud-dev-secret-id
  - &transaction-secret-id transaction-dev-secret-id
  - &wallet-secret-id wallet-dev-secret-id
  - &events-secret-id events-dev-secret-id
  - &bank-secret-id bank-dev-secret-id

x-addresses: &addresses
  NODE_ENV: development
  Keycloak__BaseUrl: http://keycloak:8080
  Customer__Url: http://customer:7001
  Fraud__Url: http://fraud:7002
  Transaction__Url: http://transaction:7003
  Wallet__Url: http://wallet:7004
  Events__Url: http://events:7005
  Banking__Url: http://bank:7006

# Database logins, client secrets and the address of Redis come from Vault.
x-settings: &settings
  <<: *addresses
  Events__Enabled: 'true'
  Banking__Enabled: 'true'
  RateLimit__PerCaller: '300'
  Transaction__CustomerWithdrawals: 'true'
  Vault__Enabled: 'true'
  Vault__Address: http://vault:8200
  Private__Host: 0.0.0.0
  # Only the gateway may say which address a request came from.
  Private__TrustedProxies: *gateway-address

x-image: &image
  build: .
  init: true
  read_only: true
  cap_drop: [ALL]

x-app: &app
  <<: *image
  restart: unless-stopped
  stop_grace_period: 35s
  depends_on:
    provision: { condition: service_completed_successfully }

x-checks: &checks
  interval: 3s
  timeout: 5s
  retries: 20
  start_period: 90s

# The image has no curl. The port follows as an argument.
x-probe: &probe >-
  fetch('http://127.0.0.1:' + process.argv[1] + '/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))

services:
  gateway:
    <<: *app
    command: [serve, gateway]
    environment:
      <<: *settings
      Gateway__Host: 0.0.0.0
      Web__Apps: console,app
      Web__ConsoleOrigin: http://localhost:5000
      Web__AppOrigin: *app-origin
      Vault__RoleId: gateway
      Vault__SecretId: *gateway-secret-id
    ports: ['127.0.0.1:5000:5000']
    networks:
      default: { ipv4_address: *gateway-address }
    depends_on:
      seed: { condition: service_completed_successfully }
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '5000'] }

  customer:
    <<: *app
    command: [serve, customer]
    environment:
      <<: *settings
      Web__AppOrigin: *app-origin
      Vault__RoleId: customerservice
      Vault__SecretId: *customer-secret-id
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '7001'] }

  fraud:
    <<: *app
    command: [serve, fraud]
    environment: { <<: *settings, Vault__RoleId: fraudservice, Vault__SecretId: *fraud-secret-id }
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '7002'] }

  transaction:
    <<: *app
    command: [serve, transaction]
    environment: { <<: *settings, Vault__RoleId: transactionservice, Vault__SecretId: *transaction-secret-id }
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '7003'] }

  wallet:
    <<: *app
    command: [serve, wallet]
    environment: { <<: *settings, Vault__RoleId: walletservice, Vault__SecretId: *wallet-secret-id }
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '7004'] }

  events:
    <<: *app
    command: [serve, events]
    environment: { <<: *settings, Vault__RoleId: eventsservice, Vault__SecretId: *events-secret-id }
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '7005'] }

  bank:
    <<: *app
    command: [serve, bank]
    environment: { <<: *settings, Vault__RoleId: bankservice, Vault__SecretId: *bank-secret-id }
    healthcheck: { <<: *checks, test: [CMD, node, -e, *probe, '7006'] }

  # Vault forgets everything when it restarts. "docker compose up" runs this again, which fills it.
  provision:
    <<: *image
    command: [provision]
    environment:
      <<: *addresses
      Database__ConnectionString: postgres://postgres:wallet-dev-password@postgres:5432/postgres
      Redis__Url: redis://redis:6379
      Vault__Address: http://vault:8200
      Vault__Token: *root-token
      Dev__KeycloakAdminPassword: *keycloak-password
      Dev__SecretId__gateway: *gateway-secret-id
      Dev__SecretId__customer: *customer-secret-id
      Dev__SecretId__fraud: *fraud-secret-id
      Dev__SecretId__transaction: *transaction-secret-id
      Dev__SecretId__wallet: *wallet-secret-id
      Dev__SecretId__events: *events-secret-id
      Dev__SecretId__bank: *bank-secret-id
      # Fixed, so that webhooks' secrets can still be read after Vault has forgotten it.
      EncryptionKey: a-public-key-for-development-only
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
      keycloak: { condition: service_healthy }
      vault: { condition: service_healthy }

  seed:
    <<: *image
    command: [seed]
    environment:
      <<: *addresses
      Dev__KeycloakAdminPassword: *keycloak-password
      # So that it prints their addresses beside the logins.
      Web__Apps: console,app
    depends_on:
      customer: { condition: service_healthy }
      fraud: { condition: service_healthy }
      transaction: { condition: service_healthy }
      wallet: { condition: service_healthy }

  postgres:
    image: postgres:18.1-alpine
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_PASSWORD: *database-password
    volumes: ['postgres:/var/lib/postgresql']
    # Over TCP, which the server that sets up a new volume does not answer.
    healthcheck: { <<: *checks, test: [CMD, pg_isready, -h, 127.0.0.1, -U, postgres] }

  redis:
    image: redis:7.4.6-alpine
    restart: unless-stopped
    healthcheck: { <<: *checks, test: [CMD, redis-cli, ping] }

  keycloak:
    image: keycloak/keycloak:26.7.3
    restart: unless-stopped
    command: [start-dev, --import-realm]
    environment:
      KC_BOOTSTRAP_ADMIN_USERNAME: admin
      KC_BOOTSTRAP_ADMIN_PASSWORD: *keycloak-password
      KC_HEALTH_ENABLED: 'true'
      # The issuer of every token is below this address, wherever Keycloak is reached.
      WALLET_PUBLIC_URL: http://localhost:5000
      WALLET_BACKCHANNEL_URL: http://gateway:7010/backchannel-logout
    ports: ['127.0.0.1:8080:8080']
    volumes:
      - keycloak:/opt/keycloak/data
      # Keycloak refuses an import file that is not named after its realm.
      - ./keycloak-realm.json:/opt/keycloak/data/import/wallet-realm-realm.json:ro
      - ./keycloak/themes/wallet:/opt/keycloak/themes/wallet:ro
      - ./keycloak/password-blacklists:/opt/keycloak/data/password-blacklists:ro
    healthcheck:
      <<: *checks
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/9000 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && read -r _ status _ <&3 && [ "$$status" = 200 ]

  vault:
    image: hashicorp/vault:1.20.4
    restart: unless-stopped
    command: [server, -dev]
    cap_add: [IPC_LOCK]
    environment:
      VAULT_DEV_ROOT_TOKEN_ID: *root-token
      VAULT_DEV_LISTEN_ADDRESS: 0.0.0.0:8200
    ports: ['127.0.0.1:8200:8200']
    healthcheck: { <<: *checks, test: [CMD, vault, status, '-address=http://127.0.0.1:8200'] }

networks:
  default:
    ipam:
      config:
        # The other containers get their addresses from the upper half, and so never take the gateway's.
        - { subnet: 172.29.87.0/24, ip_range: 172.29.87.128/25 }

volumes:
  postgres:
  keycloak:
