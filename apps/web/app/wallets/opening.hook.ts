import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { api, type Schemas, unwrap } from '../../shared';
import { WALLETS_KEY } from '../shell/account.context';

export function useWalletOpening(): UseMutationResult<Schemas['Wallet'], Error, string> {
  const queryClient = useQueryClient();
  return useMutation({
    mutationFn: (currency: string) => unwrap(api.POST('/api/v1/wallets', { body: { currency } })),
    onSettled: () => queryClient.invalidateQueries({ queryKey: WALLETS_KEY }),
  });
}
