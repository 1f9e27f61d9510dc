# Run with `npm run test:alerts`. Each series has one value a minute, and is harmless for its first ten.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: failed logins alert above 20 a minute over all replicas, and not at 18
    interval: 1m
    input_series:
      - series: wallet_access_refusals_total{instance="a", status="400", reason="failed_login"}
        values: 0+9x10 101+11x15
      - series: wallet_access_refusals_total{instance="b", status="200", reason="failed_login"}
        values: 0+9x10 101+11x15
      - series: wallet_access_refusals_total{instance="a", status="401", reason="missing_token"}
        values: 0+50x26
    alert_rule_test:
      - { alertname: ManyFailedLogins, eval_time: 10m }
      - alertname: ManyFailedLogins
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: More than 20 logins a minute fail. Someone may be guessing passwords.

  - name: refusals alert by reason above 60 a minute, but not for expired tokens
    interval: 1m
    input_series:
      - series: wallet_access_refusals_total{status="403", reason="missing_role"}
        values: 0+55x10 615+65x15
      - series: wallet_access_refusals_total{status="401", reason="expired_token"}
        values: 0+500x26
    alert_rule_test:
      - { alertname: ManyRefusals, eval_time: 10m }
      - alertname: ManyRefusals
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: warning, status: '403', reason: missing_role }
            exp_annotations:
              summary: More than 60 requests a minute get 403 for missing_role.

  - name: server errors alert at 3% and not at 1%, whatever the probes get
    interval: 1m
    input_series:
      - series: wallet_http_request_duration_seconds_count{job="wallet", route="/api/v1/wallets", status="200"}
        values: 0+100x26
      - series: wallet_http_request_duration_seconds_count{job="wallet", route="/api/v1/wallets", status="503"}
        values: 0+1x10 13+3x15
      - series: wallet_http_request_duration_seconds_count{job="wallet", route="/health/ready", status="503"}
        values: 0+500x26
    alert_rule_test:
      - { alertname: ManyServerErrors, eval_time: 10m }
      - alertname: ManyServerErrors
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: critical, job: wallet }
            exp_annotations:
              summary: More than 2% of the requests to wallet get a 5xx.

  - name: a Pending transaction alerts after two minutes, until it ends
    interval: 1m
    input_series:
      - series: wallet_oldest_pending_transaction_age_seconds
        values: 110+0x10 170 230 290 0
    alert_rule_test:
      - { alertname: TransactionStaysPending, eval_time: 10m }
      - alertname: TransactionStaysPending
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A transaction has been Pending for over two minutes. Check the fraud and wallet services.
      - { alertname: TransactionStaysPending, eval_time: 14m }

  - name: failed token refreshes alert, and good ones do not
    interval: 1m
    input_series:
      - series: wallet_service_token_refreshes_total{client="fraud-client", outcome="ok"}
        values: 0+1x15
      - series: wallet_service_token_refreshes_total{client="fraud-client", outcome="failed"}
        values: 0+0x10 1+1x4
    alert_rule_test:
      - { alertname: ServiceTokenRefreshFails, eval_time: 10m }
      - alertname: ServiceTokenRefreshFails
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: critical, client: fraud-client }
            exp_annotations:
              summary: Keycloak gives fraud-client no token. Its calls fail once the last one expires.

  - name: a review alerts once it has waited four hours, on any replica
    interval: 1m
    input_series:
      - series: wallet_oldest_review_age_seconds{instance="a"}
        values: 14280+60x4 0
    alert_rule_test:
      - { alertname: ReviewWaitsTooLong, eval_time: 2m }
      - alertname: ReviewWaitsTooLong
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A transaction has waited over four hours for an officer. Work the review queue, oldest first.
      - { alertname: ReviewWaitsTooLong, eval_time: 5m }

  - name: a payout alerts after a day, and at once if the bank has paid one that failed
    interval: 1m
    input_series:
      - series: wallet_oldest_processing_withdrawal_age_seconds{instance="a"}
        values: 86280+60x4
      - series: wallet_payout_conflicts_total{instance="a"}
        values: 0 0 0 1 1
    alert_rule_test:
      - { alertname: PayoutWaitsTooLong, eval_time: 2m }
      - { alertname: PayoutReportsDisagree, eval_time: 2m }
      - alertname: PayoutWaitsTooLong
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A withdrawal has been Processing for over a day. Check the adapter, and whether its wallet is frozen.
      - alertname: PayoutReportsDisagree
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: Two reports on a withdrawal disagree, so money may have left twice. The audit trail has transaction.settle_refused or transaction.fail_payout_refused.

  - name: money that stays in Suspense alerts, and money that is soon assigned does not
    interval: 1m
    input_series:
      - series: wallet_suspense_balance{instance="a", currency="EUR"}
        values: 0.01+0x70
      - series: wallet_suspense_balance{instance="a", currency="USD"}
        values: 500+0x30 0+0x39
    alert_rule_test:
      - { alertname: MoneyInSuspense, eval_time: 59m }
      - alertname: MoneyInSuspense
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: warning, currency: EUR }
            exp_annotations:
              summary: Suspense has held EUR for an hour. Assign those deposits, or send them back.

  - name: a debt that stays alerts, and one that is soon paid does not
    interval: 1m
    input_series:
      - series: wallet_debts{instance="a", currency="EUR"}
        values: 89.24+0x70
      - series: wallet_debts{instance="a", currency="USD"}
        values: 500+0x30 0+0x39
    alert_rule_test:
      - { alertname: CustomersInDebt, eval_time: 59m }
      - alertname: CustomersInDebt
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: warning, currency: EUR }
            exp_annotations:
              summary: Wallets have been below zero in EUR for an hour. Collect those debts, or write them off.

  - name: one failed Vault reload alerts for a while, and good ones do not
    interval: 1m
    input_series:
      - series: wallet_vault_reloads_total{instance="a", outcome="ok"}
        values: 0+1x40
      - series: wallet_vault_reloads_total{instance="a", outcome="failed"}
        values: 0+0x10 1+0x29
    alert_rule_test:
      - { alertname: VaultReloadFails, eval_time: 10m }
      - alertname: VaultReloadFails
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, outcome: failed }
            exp_annotations:
              summary: A reload of secrets failed on a, which keeps its last good values.
      - { alertname: VaultReloadFails, eval_time: 40m }

  - name: a lost Redis alerts after a minute, and a failover does not
    interval: 15s
    input_series:
      - series: wallet_redis_up{instance="a"}
        values: 1 0 0 1+0x4 0+0x8
    alert_rule_test:
      - { alertname: RedisUnusable, eval_time: 90s }
      - alertname: RedisUnusable
        eval_time: 195s
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: a cannot write to Redis, so it shares no logouts or rate limits with other replicas.

  - name: a process of ours alerts after two minutes down, and not for a restart
    interval: 1m
    input_series:
      - series: up{job="wallet-gateway", instance="a"}
        values: 1+0x8 0 1 0+0x4
      - series: up{job="other", instance="b"}
        values: 0+0x15
    alert_rule_test:
      - { alertname: TargetDown, eval_time: 9m }
      - alertname: TargetDown
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: critical, job: wallet-gateway, instance: a }
            exp_annotations:
              summary: Prometheus cannot reach a.

  - name: late events alert, and a restart of the events module does not
    interval: 1m
    input_series:
      - series: wallet_outbox_lag_seconds{module="transaction", instance="a"}
        values: 0 70 0 30+60x4
    alert_rule_test:
      - { alertname: EventsAreLate, eval_time: 2m }
      - alertname: EventsAreLate
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical, module: transaction }
            exp_annotations:
              summary: Events of the transaction module have waited over a minute. None is lost. Check the events service.

  - name: a webhook alerts when it is behind, when it has failed for an hour, and when it is disabled
    interval: 1m
    input_series:
      - series: wallet_webhook_lag_seconds{webhook="w", instance="a"}
        values: 0+60x70
      - series: wallet_webhook_failing_seconds{webhook="w", instance="a"}
        values: 0+60x70
      - series: wallet_webhooks_disabled{instance="a"}
        values: 0+0x68 1 1
    alert_rule_test:
      - { alertname: WebhookIsBehind, eval_time: 15m }
      - alertname: WebhookIsBehind
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, webhook: w }
            exp_annotations:
              summary: Webhook w is over ten minutes behind. Its endpoint is slow, or a replay is under way.
      - { alertname: WebhookFails, eval_time: 60m }
      - alertname: WebhookFails
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: warning, webhook: w }
            exp_annotations:
              summary: Webhook w has failed for an hour, and is disabled after three days. Read its deliveries.
      - { alertname: WebhookDisabled, eval_time: 68m }
      - alertname: WebhookDisabled
        eval_time: 69m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A webhook was disabled. Mend its endpoint and make it active, or delete it.

  - name: a plugin alerts once an event has waited ten minutes for it
    interval: 1m
    input_series:
      - series: wallet_plugin_event_lag_seconds{plugin="p", instance="a"}
        values: 0+60x12
    alert_rule_test:
      - { alertname: PluginIsBehind, eval_time: 10m }
      - alertname: PluginIsBehind
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning, plugin: p }
            exp_annotations:
              summary: Events have waited over ten minutes for the plugin p, which fails, is slow or is not loaded. None is lost.

  - name: a report alerts after four hours, and notices once none gets through, but not for a bad address
    interval: 1m
    input_series:
      - { series: wallet_oldest_report_age_seconds, values: 14340+60x5 }
      - { series: 'wallet_notices_total{outcome="sent"}', values: 5x60 }
      - { series: 'wallet_notices_total{outcome="refused"}', values: 0+1x60 }
      - { series: 'wallet_notices_total{outcome="failed"}', values: 0x30 1+1x29 }
    alert_rule_test:
      - { alertname: ReportWaitsTooLong, eval_time: 1m }
      - alertname: ReportWaitsTooLong
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A payment that a customer reported has waited over four hours for an officer. Work the reports, oldest first.
      - { alertname: NoticesFail, eval_time: 35m }
      - alertname: NoticesFail
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: The mail server takes no notices. Each is tried for a day. The customer module's log has the cause.

  - name: a rate alerts in the last quarter of its life, and one that waits after five minutes
    interval: 1m
    input_series:
      - { series: 'wallet_rate_seconds_left{currency="EUR"}', values: 1200-60x25 }
      - { series: 'wallet_rate_age_seconds{currency="EUR"}', values: 0+60x25 }
      - { series: wallet_rates_waiting, values: 1x25 }
    alert_rule_test:
      - { alertname: RateRunsOut, eval_time: 15m }
      - alertname: RateRunsOut
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, currency: EUR }
            exp_annotations:
              summary: The rate of EUR is in the last quarter of its life, or has run out. Set a new one, or remove it.
      - { alertname: RateWaitsForApproval, eval_time: 4m }
      - alertname: RateWaitsForApproval
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A rate waits for a second officer. If the market has moved that far, customers are exchanging at your loss meanwhile.

  - name: a block that is five minutes late alerts
    interval: 1m
    input_series:
      - { series: 'wallet_seal_lag_seconds{module="wallet"}', values: 0+60x7 }
    alert_rule_test:
      - { alertname: SealingIsBehind, eval_time: 5m }
      - alertname: SealingIsBehind
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, module: wallet }
            exp_annotations:
              summary: The next block of the wallet module is five minutes late. Until it comes, its latest rows could be removed unseen.

  - name: the bank's figures alert once they last, and not while a statement is being booked
    interval: 1m
    input_series:
      - series: wallet_bank_shortfall{currency="EUR", instance="a"}
        values: 5 5 0 0.01+0x20
      - series: wallet_bank_shortfall{currency="USD", instance="a"}
        values: 0+0x23
      - series: wallet_bank_unexplained{currency="EUR", instance="a"}
        values: 5 5 0 -0.01+0x20
      - series: wallet_bank_unexplained{currency="EUR", instance="b"}
        values: 0+0x23
      - series: wallet_bank_suspect_debits{instance="a"}
        values: 0+0x12 1+0x10
      - series: wallet_bank_statement_age_seconds{currency="EUR", instance="a"}
        values: 344580+60x23
      - series: wallet_bank_oldest_open_line_age_seconds{instance="a"}
        values: 258180+60x23
    alert_rule_test:
      - { alertname: BankShortfall, eval_time: 17m }
      - alertname: BankShortfall
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: critical, currency: EUR }
            exp_annotations:
              summary: The bank holds less EUR than customers are owed. Import the latest statement, and read the daily report.
      - { alertname: BankReportUnexplained, eval_time: 17m }
      - alertname: BankReportUnexplained
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: critical, currency: EUR }
            exp_annotations:
              summary: The daily report in EUR does not add up, so records are damaged. Run verify.
      - { alertname: PayoutMayBePaidTwice, eval_time: 17m }
      - alertname: PayoutMayBePaidTwice
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A debit at the bank names a payout but does not fit it. Read the open lines, and ask the bank.
      - { alertname: BankStatementIsStale, eval_time: 17m }
      - alertname: BankStatementIsStale
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: warning, currency: EUR }
            exp_annotations:
              summary: An account in EUR has had no statement for four days. Import one.
      - { alertname: BankLineIsOpen, eval_time: 17m }
      - alertname: BankLineIsOpen
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A line of a bank statement has been open for three days. Match it or book it.
