/** What the screens are opened on. The customer is the busy one, with half of all transfers. */
export interface Subjects {
  customerId: string;
  customerNumber: string;
  email: string;
  walletId: string;
  transactionId: string;
  ruleId: string;
  webhookId: string;
  requestId: string;
  report: { id: string; transactionId: string };
}

/** The paths, below `/api/v1`, that each screen reads. */
type Screens = Record<string, string[]>;

/** An id that belongs to nothing. */
const NO_ID = '00000000-0000-7000-8000-000000000000';
const QUEUES = [
  'status=InReview&needsSecondApproval=false',
  'status=InReview&needsSecondApproval=true',
  'status=Processing',
  'inSuspense=true',
];

const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
const withEach = (path: string, queries: string[]): string[] => queries.map((query) => `${path}?${query}`);

/** None, one that is recent, one that is long ago, and two that have nothing. */
function periods(): string[] {
  const since = new Date(Date.now() - 60_000).toISOString();
  return [
    '',
    `from=${daysAgo(30)}`,
    `from=${daysAgo(90)}&to=${daysAgo(60)}`,
    `from=${since}`,
    'to=2020-01-01',
  ];
}

/** Each filter with a value that much, little or nothing matches. */
function transactionFilters({ ruleId, transactionId }: Subjects): string[] {
  return [
    ...periods(),
    ...['Transfer', 'Deposit', 'Adjustment', 'Exchange'].map((type) => `type=${type}`),
    ...['Completed', 'Failed', 'Pending'].map((status) => `status=${status}`),
    ...['USD', 'EUR'].map((currency) => `currency=${currency}`),
    ...['minAmount=1', 'minAmount=49.99&maxAmount=50', 'minAmount=9000000', 'maxAmount=0.01&currency=EUR'],
    ...[ruleId, NO_ID].map((id) => `ruleId=${id}`),
    ...['198.51.100.7', '192.0.2.1'].map((address) => `ipAddress=${address}`),
    ...['true', 'false'].flatMap((flag) => [`inSuspense=${flag}`, `needsSecondApproval=${flag}`]),
    `originalTransactionId=${transactionId}`,
    'order=oldest',
    'type=Deposit&status=Failed',
    'type=Transfer&needsSecondApproval=true',
    'type=Transfer&minAmount=1000',
    'status=Failed&minAmount=49',
  ];
}

export function consoleScreens(subjects: Subjects): Screens {
  const { customerId, customerNumber, email, walletId, transactionId, ruleId, webhookId } = subjects;
  const transactions = 'admin/transactions';
  const filters = transactionFilters(subjects);
  return {
    Overview: [
      ...withEach(`${transactions}/summary`, [
        'currency=USD',
        `currency=USD&from=${daysAgo(90)}`,
        'currency=EUR',
      ]),
      'admin/wallets/accounts',
      'admin/wallets/seals?limit=1',
    ],
    Queues: withEach(
      transactions,
      QUEUES.map((queue) => `${queue}&order=oldest&limit=200`),
    ),
    Reports: [
      ...withEach(`${transactions}/reports`, [
        'limit=200',
        'status=Resolved&order=newest',
        `status=Open&customerNumber=${customerNumber}`,
        `transactionId=${transactionId}`,
      ]),
      `${transactions}/reports/${subjects.report.id}`,
      `admin/wallets/restrictions?customerId=${customerId}&isActive=true`,
      ...withEach(
        transactions,
        ['Processing', 'InReview'].map(
          (status) => `customerNumber=${customerNumber}&type=Withdrawal&status=${status}`,
        ),
      ),
    ],
    Search: [
      ...['customers', 'admin/wallets', transactions].flatMap((path) =>
        withEach(path, [`id=${transactionId}`, `id=${NO_ID}`]),
      ),
      ...withEach('customers', [
        `email=${email}`,
        'email=nobody@example.com',
        `customerNumber=${customerNumber}`,
      ]),
      ...withEach(transactions, ['reference=bank-60', 'reference=unknown']),
    ],
    Transactions: withEach(transactions, filters),
    "One customer's transactions": withEach(
      transactions,
      filters.map((filter) => `customerNumber=${customerNumber}&${filter}`),
    ),
    Transaction: [
      `${transactions}/${transactionId}`,
      `admin/wallets/legs?transactionId=${transactionId}`,
      `${transactions}/audit?subjectId=${transactionId}`,
    ],
    Customers: withEach('admin/customers', [
      '',
      'q=q',
      'q=quiet%20customer10',
      'q=nobody',
      'status=Closed',
      'kycStatus=Enterprise',
    ]),
    Customer: [
      `customers/${customerId}`,
      `admin/wallets?customerId=${customerId}`,
      `admin/wallets/restrictions?customerId=${customerId}`,
    ],
    Wallets: [
      ...withEach('admin/wallets', ['', 'currency=EUR', 'status=Frozen']),
      'admin/wallets/restrictions?isActive=true',
      `admin/wallets/${walletId}`,
      ...withEach(`admin/wallets/${walletId}/entries`, periods()),
    ],
    Books: [
      `admin/wallets/accounts?at=${daysAgo(45)}`,
      ...['Settlement', 'Fees', 'Suspense', 'Adjustments', 'Exchange'].flatMap((name) =>
        withEach(`admin/wallets/accounts/${name}/entries`, periods()),
      ),
    ],
    'Exchange rates': [`${transactions}/rates`],
    'Rules, fees and webhooks': [
      'admin/fraud/rules',
      `admin/fraud/rules/${ruleId}`,
      `${transactions}/fees`,
      'admin/webhooks',
      'admin/events?limit=1',
      `admin/webhooks/${webhookId}`,
      ...withEach(`admin/webhooks/${webhookId}/deliveries`, [
        '',
        'status=Delivered',
        'status=Pending',
        'status=Failed',
      ]),
    ],
    Audit: ['customers', 'wallets', 'transactions', 'fraud', 'webhooks'].flatMap((area) =>
      withEach(`admin/${area}/audit`, [
        '',
        'callerId=officer',
        'callerId=nobody',
        `subjectId=${NO_ID}`,
        `to=${daysAgo(60)}`,
      ]),
    ),
    Downloads: [
      ...withEach(`${transactions}/export`, ['', 'status=Failed']),
      ...withEach(`admin/wallets/${walletId}/statement`, periods()),
      'admin/wallets/accounts/Fees/statement',
    ],
  };
}

export function appScreens({ walletId, transactionId, requestId, report }: Subjects): Screens {
  return {
    Home: [
      'customers/me',
      'wallets',
      'wallets/currencies',
      'transactions/options',
      'transactions/exchanges/currencies',
    ],
    Profile: ['customers/options'],
    Activity: [
      ...withEach('transactions', [
        ...periods(),
        'type=Transfer&status=Completed',
        'type=Withdrawal',
        'type=Exchange',
        'status=InReview',
      ]),
      `transactions/${transactionId}`,
      `transactions/${report.transactionId}/report`,
      ...withEach(`wallets/${walletId}/entries`, periods()),
    ],
    Requests: [
      ...withEach('payment-requests', [
        '',
        'role=payer&status=Open',
        'role=requester&status=Open',
        'status=Expired',
      ]),
      `payment-requests/${requestId}`,
    ],
    Statement: withEach(`wallets/${walletId}/statement`, periods()),
  };
}
