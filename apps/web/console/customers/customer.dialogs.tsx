import { Alert, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, ApiProblem, unwrap } from '../../shared';
import { ActionDialog, optionsOf, useMay } from '../kit';
import { type Customer, KYC_STATUSES, nameOf } from './customer.queries';

interface Props {
  customer: Customer;
}

export function KycDialog({ customer }: Props): ReactElement {
  const form = useForm({ initialValues: { kycStatus: customer.kycStatus } });
  const params = { path: { id: customer.id } };
  return (
    <ActionDialog
      title="Change the KYC status"
      effect={`Balance limits and fraud rules go by this status, so it can change how much ${nameOf(customer)} may hold, send and withdraw.`}
      confirm="Change status"
      reason="optional"
      form={form}
      run={(reason) =>
        unwrap(
          api.PUT('/api/v1/customers/{id}/kyc', {
            params,
            body: { ...form.values, reason, version: customer.version },
          }),
        )
      }
      done="The KYC status is changed."
    >
      <NativeSelect
        label="KYC status"
        data={optionsOf(KYC_STATUSES)}
        data-autofocus
        {...form.getInputProps('kycStatus')}
      />
    </ActionDialog>
  );
}

export function EditDialog({ customer }: Props): ReactElement {
  const may = useMay();
  const { id, firstName, lastName, email } = customer;
  const form = useForm({
    initialValues: { firstName, lastName, phoneNumber: customer.phoneNumber ?? '', email },
  });
  // Only what was changed is sent: an email that is sent counts as new, and a colleague may have corrected the rest.
  const changed = (name: keyof typeof form.values): string | undefined =>
    form.isDirty(name) ? form.values[name].trim() : undefined;
  const orRemoved = (value?: string): string | null | undefined => (value === '' ? null : value);

  const correct = (reason: string): Promise<Customer> => {
    if (!form.isDirty()) throw new ApiProblem(400, { detail: 'You have not changed anything.' });
    const body = {
      firstName: changed('firstName'),
      lastName: orRemoved(changed('lastName')),
      phoneNumber: orRemoved(changed('phoneNumber')),
      email: changed('email'),
      version: customer.version,
      reason,
    };
    return unwrap(api.PATCH('/api/v1/admin/customers/{id}', { params: { path: { id } }, body }));
  };
  return (
    <ActionDialog
      title="Edit details"
      effect={`This corrects the customer’s record and their login.${may('Admin') ? '' : ' Only an admin can change the email.'}`}
      confirm="Save changes"
      reason="required"
      form={form}
      run={correct}
      done="The details are saved."
    >
      <SimpleGrid cols={2}>
        <TextInput
          label="First name"
          autoComplete="off"
          data-autofocus
          {...form.getInputProps('firstName')}
        />
        <TextInput label="Last name" autoComplete="off" {...form.getInputProps('lastName')} />
      </SimpleGrid>
      <TextInput label="Phone" type="tel" autoComplete="off" {...form.getInputProps('phoneNumber')} />
      {may('Admin') && <TextInput label="Email" autoComplete="off" {...form.getInputProps('email')} />}
      {form.isDirty('email') && (
        <Alert color="yellow">
          A new email signs the customer out, is told to the old address, and freezes their wallets until
          another officer lifts the restriction.
        </Alert>
      )}
    </ActionDialog>
  );
}

export function SignOutDialog({ customer }: Props): ReactElement {
  const params = { path: { id: customer.id } };
  return (
    <ActionDialog
      title="Sign this customer out everywhere"
      effect={`This ends every session of ${nameOf(customer)}. It restricts nothing, and whoever has their password can sign in again.`}
      confirm="Sign them out"
      reason="optional"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/customers/{id}/sign-out', { params, body: { reason } }))
      }
      done="The customer is signed out everywhere."
    />
  );
}

export function CloseCustomerDialog({ customer }: Props): ReactElement {
  const params = { path: { id: customer.id } };
  return (
    <ActionDialog
      title="Close this account"
      effect={`This closes all wallets of ${nameOf(customer)}, which must be empty, and ends their login and their open requests. An admin can reopen the account, and its email stays taken until it is erased.`}
      confirm="Close account"
      isDangerous
      reason="optional"
      run={(reason) => unwrap(api.POST('/api/v1/admin/customers/{id}/close', { params, body: { reason } }))}
      done="The account is closed."
    />
  );
}

export function ReopenCustomerDialog({ customer }: Props): ReactElement {
  const params = { path: { id: customer.id } };
  return (
    <ActionDialog
      title="Reopen this account"
      effect={`This reopens all wallets of ${nameOf(customer)}, and lets them sign in again. Restrictions stay: to keep them from spending, restrict them first.`}
      confirm="Reopen account"
      reason="required"
      run={(reason) => unwrap(api.POST('/api/v1/admin/customers/{id}/reopen', { params, body: { reason } }))}
      done="The account is open again."
    />
  );
}

export function EraseDialog({ customer }: Props): ReactElement {
  const { id, customerNumber } = customer;
  const form = useForm({
    initialValues: { number: '' },
    validate: { number: (typed) => (typed.trim() === customerNumber ? null : 'That is not their number.') },
  });
  return (
    <ActionDialog
      title="Erase personal data"
      effect={`This erases the names, email, phone and login of ${nameOf(customer)}, and cannot be undone. Their customer number, wallets and transactions stay.`}
      confirm="Erase for good"
      isDangerous
      reason="optional"
      form={form}
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/customers/{id}/erase', { params: { path: { id } }, body: { reason } }))
      }
      done="The personal data is erased."
    >
      <TextInput
        label={`Type their number, ${customerNumber}, to confirm`}
        autoComplete="off"
        data-autofocus
        {...form.getInputProps('number')}
      />
    </ActionDialog>
  );
}
