import { ConfirmationStore, provesRefusal } from './confirmation.store';

const REQUEST = { path: '/api/v1/transactions', body: { amount: '12.50' }, summary: 'Send $12.50' };

function newStorage() {
  const items = new Map();
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (name) => items.get(name),
    setItem: (name, value) => items.set(name, value),
    removeItem: (name) => items.delete(name),
  };
}

describe('a stored confirmation', () => {
  it('is found after a reload with its key and its exact request, by its own person and slot only', () => {
    const storage = newStorage();

    const { key } = new ConfirmationStore(storage, 'ada').add('send', REQUEST);

    expect(new ConfirmationStore(storage, 'ada').find('send')).toMatchObject({ ...REQUEST, key });
    expect(new ConfirmationStore(storage, 'ada').find('withdraw')).toBeUndefined();
    expect(new ConfirmationStore(storage, 'ad').all()).toEqual([]);
  });

  it("has a key of its own, and outlives another tab's of the same request", () => {
    const store = new ConfirmationStore(newStorage(), 'ada');
    const [first, second] = [store.add('send', REQUEST), store.add('send', REQUEST)];

    store.remove(first);

    expect(store.all()).toEqual([second]);
  });

  it('is passed over if it is damaged', () => {
    const storage = newStorage();
    for (const text of ['{', 'null', '{}']) storage.setItem(`confirmation:ada:${text}`, text);

    expect(new ConfirmationStore(storage, 'ada').all()).toEqual([]);
  });
});

describe('that no money moved', () => {
  const statuses = [0, 400, 401, 403, 404, 408, 409, 422, 429, 500, 502, 503, 504];

  it('is proved by any refusal of a first try', () => {
    expect(statuses.filter((status) => provesRefusal(status, false))).toEqual([
      400, 401, 403, 404, 409, 422, 429,
    ]);
  });

  it('is not proved by a repeat that is turned away for its session, role or rate', () => {
    expect(statuses.filter((status) => provesRefusal(status, true))).toEqual([400, 404, 409, 422]);
  });
});
