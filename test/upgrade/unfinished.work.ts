import type { AppName, AppProcess } from '@app/dev-stack';
import { newPerson, type Product } from '../harness';
import { bodyOf, pairOf, REASON, REVIEWED_ADDRESS } from '../harness/back-office';

/** Has the processes leave every kind of work half done, and kills them. */
export async function leaveUnfinished(product: Product, processes: AppProcess[]) {
  const kill = async (child: AppProcess) => {
    child.signal('SIGKILL');
    await child.exited;
  };
  const processOf = (app: AppName) => processes.find(({ apps }) => apps.includes(app));
  const [[sender, receiver], leaving] = await Promise.all([pairOf(product), product.customer()]);
  const hold = () => bodyOf(sender.pay(receiver, '10').set('X-Forwarded-For', REVIEWED_ADDRESS), 202);
  const [paid, toApprove, toReject] = [
    await bodyOf(sender.pay(receiver, '1'), 201),
    await hold(),
    await hold(),
  ];
  const staff = (path: string, body: object) => product.officer.post(`/admin/transactions/${path}`, body);
  const payment = { customerNumber: sender.customerNumber, currency: 'USD', reference: 'unfinished' };
  const halfRegistered = newPerson();

  await kill(processOf('wallet'));
  const pending = [];
  for (const request of [
    sender.pay(receiver, '2'),
    staff('deposits', { ...payment, amount: '40' }),
    staff('withdrawals', { ...payment, amount: '8' }),
    staff(`${paid.id}/reverse`, REASON),
    staff(`${toApprove.id}/approve`, REASON),
    staff(`${toReject.id}/reject`, REASON),
  ]) {
    pending.push(await bodyOf(request, 202));
  }
  await product.anonymous.post('/auth/register', halfRegistered).expect(503);
  await product.admin.post(`/admin/customers/${leaving.id}/close`, REASON).expect(503);
  await kill(processOf('fraud'));
  pending.push(await bodyOf(sender.pay(receiver, '4'), 202));
  expect(pending.map(({ status }) => status)).toEqual(Array(7).fill('Pending'));
  await Promise.all(processes.map(kill));
  return { sender, receiver, leaving, halfRegistered, pending };
}
