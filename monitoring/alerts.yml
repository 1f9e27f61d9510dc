# Prometheus alert rules. Scrape /metrics on each process's private port, in jobs whose names start with "wallet".
# The thresholds suit a small installation: raise them with your traffic.
groups:
  - name: wallet-security
    rules:
      - alert: ManyFailedLogins
        expr: sum(rate(wallet_access_refusals_total{reason="failed_login"}[5m])) * 60 > 20
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: More than 20 logins a minute fail. Someone may be guessing passwords.

      # Every client meets an expired token now and then, so those say nothing.
      - alert: ManyRefusals
        expr: sum by (status, reason) (rate(wallet_access_refusals_total{reason!~"failed_login|expired_token"}[5m])) * 60 > 60
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: More than 60 requests a minute get {{ $labels.status }} for {{ $labels.reason }}.

  - name: wallet-service
    rules:
      # Probes and polls are left out: they would thin out the share, and a process that is not ready answers them with 503.
      - alert: ManyServerErrors
        expr: |
          sum by (job) (rate(wallet_http_request_duration_seconds_count{status=~"5..", route!~"/health/.*|/metrics|.*/outbox/.*"}[5m]))
            / sum by (job) (rate(wallet_http_request_duration_seconds_count{route!~"/health/.*|/metrics|.*/outbox/.*"}[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: More than 2% of the requests to {{ $labels.job }} get a 5xx.

      - alert: TransactionStaysPending
        expr: max(wallet_oldest_pending_transaction_age_seconds) > 120
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: A transaction has been Pending for over two minutes. Check the fraud and wallet services.

      - alert: ReviewWaitsTooLong
        expr: max(wallet_oldest_review_age_seconds) > 4 * 3600
        labels: { severity: warning }
        annotations:
          summary: A transaction has waited over four hours for an officer. Work the review queue, oldest first.

      - alert: ReportWaitsTooLong
        expr: max(wallet_oldest_report_age_seconds) > 4 * 3600
        labels: { severity: warning }
        annotations:
          summary: A payment that a customer reported has waited over four hours for an officer. Work the reports, oldest first.

      - alert: NoticesFail
        expr: sum(rate(wallet_notices_total{outcome="failed"}[20m])) > 0 and sum(rate(wallet_notices_total{outcome="sent"}[20m])) == 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The mail server takes no notices. Each is tried for a day. The customer module's log has the cause.

      - alert: SealingIsBehind
        expr: max by (module) (wallet_seal_lag_seconds) > 300
        labels: { severity: warning }
        annotations:
          summary: The next block of the {{ $labels.module }} module is five minutes late. Until it comes, its latest rows could be removed unseen.

      - alert: RateRunsOut
        expr: min by (currency) (wallet_rate_seconds_left) < max by (currency) (wallet_rate_age_seconds) / 3
        labels: { severity: warning }
        annotations:
          summary: The rate of {{ $labels.currency }} is in the last quarter of its life, or has run out. Set a new one, or remove it.

      - alert: RateWaitsForApproval
        expr: max(wallet_rates_waiting) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A rate waits for a second officer. If the market has moved that far, customers are exchanging at your loss meanwhile.

      - alert: PayoutWaitsTooLong
        expr: max(wallet_oldest_processing_withdrawal_age_seconds) > 24 * 3600
        labels: { severity: warning }
        annotations:
          summary: A withdrawal has been Processing for over a day. Check the adapter, and whether its wallet is frozen.

      - alert: PayoutReportsDisagree
        expr: sum(increase(wallet_payout_conflicts_total[1h])) > 0
        labels: { severity: critical }
        annotations:
          summary: Two reports on a withdrawal disagree, so money may have left twice. The audit trail has transaction.settle_refused or transaction.fail_payout_refused.

      - alert: MoneyInSuspense
        expr: max by (currency) (wallet_suspense_balance) != 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Suspense has held {{ $labels.currency }} for an hour. Assign those deposits, or send them back.

      - alert: CustomersInDebt
        expr: max by (currency) (wallet_debts) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Wallets have been below zero in {{ $labels.currency }} for an hour. Collect those debts, or write them off.

      - alert: ServiceTokenRefreshFails
        expr: sum by (client) (increase(wallet_service_token_refreshes_total{outcome="failed"}[5m])) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Keycloak gives {{ $labels.client }} no token. Its calls fail once the last one expires.

      # The window spans two reloads at the default of ten minutes, so the alert holds while they keep failing.
      - alert: VaultReloadFails
        expr: increase(wallet_vault_reloads_total{outcome="failed"}[25m]) > 0
        labels: { severity: warning }
        annotations:
          summary: A reload of secrets failed on {{ $labels.instance }}, which keeps its last good values.

      - alert: RedisUnusable
        expr: wallet_redis_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot write to Redis, so it shares no logouts or rate limits with other replicas.'

      - alert: TargetDown
        expr: up{job=~"wallet.*"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Prometheus cannot reach {{ $labels.instance }}.

  - name: wallet-events
    rules:
      - alert: EventsAreLate
        expr: max by (module) (wallet_outbox_lag_seconds) > 60
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Events of the {{ $labels.module }} module have waited over a minute. None is lost. Check the events service.

      - alert: WebhookFails
        expr: max by (webhook) (wallet_webhook_failing_seconds) > 3600
        labels: { severity: warning }
        annotations:
          summary: Webhook {{ $labels.webhook }} has failed for an hour, and is disabled after three days. Read its deliveries.

      - alert: WebhookIsBehind
        expr: max by (webhook) (wallet_webhook_lag_seconds) > 600
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Webhook {{ $labels.webhook }} is over ten minutes behind. Its endpoint is slow, or a replay is under way.

      - alert: WebhookDisabled
        expr: max(wallet_webhooks_disabled) > 0
        labels: { severity: warning }
        annotations:
          summary: A webhook was disabled. Mend its endpoint and make it active, or delete it.

      - alert: PluginIsBehind
        expr: max by (plugin) (wallet_plugin_event_lag_seconds) > 600
        labels: { severity: warning }
        annotations:
          summary: Events have waited over ten minutes for the plugin {{ $labels.plugin }}, which fails, is slow or is not loaded. None is lost.

  - name: wallet-bank
    rules:
      - alert: BankShortfall
        expr: max by (currency) (wallet_bank_shortfall) > 0
        for: 15m
        labels: { severity: critical }
        annotations:
          summary: The bank holds less {{ $labels.currency }} than customers are owed. Import the latest statement, and read the daily report.

      - alert: BankReportUnexplained
        expr: max by (currency) (abs(wallet_bank_unexplained)) != 0
        for: 15m
        labels: { severity: critical }
        annotations:
          summary: The daily report in {{ $labels.currency }} does not add up, so records are damaged. Run verify.

      - alert: PayoutMayBePaidTwice
        expr: max(wallet_bank_suspect_debits) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A debit at the bank names a payout but does not fit it. Read the open lines, and ask the bank.

      - alert: BankStatementIsStale
        expr: max by (currency) (wallet_bank_statement_age_seconds) > 4 * 86400
        labels: { severity: warning }
        annotations:
          summary: An account in {{ $labels.currency }} has had no statement for four days. Import one.

      - alert: BankLineIsOpen
        expr: max(wallet_bank_oldest_open_line_age_seconds) > 3 * 86400
        labels: { severity: warning }
        annotations:
          summary: A line of a bank statement has been open for three days. Match it or book it.
