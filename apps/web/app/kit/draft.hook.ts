import { useForm, type UseFormInput, type UseFormReturnType } from '@mantine/form';
import { useUser } from '../../shared';

/** Like `useForm`, but what is typed outlives a reload and an ended session, in this tab, until it is discarded. */
export function useDraft<Values extends Record<string, string>>(
  name: string,
  initialValues: Values,
  validate: UseFormInput<Values>['validate'],
  isWanted: (draft: Values) => boolean = () => true,
): { form: UseFormReturnType<Values>; discard: () => void } {
  const key = `draft:${useUser().id}:${name}`;
  const draft = { ...initialValues, ...(JSON.parse(sessionStorage.getItem(key) ?? '{}') as object) };
  const form = useForm<Values>({
    initialValues: isWanted(draft) ? draft : initialValues,
    validate,
    onValuesChange: (values) => sessionStorage.setItem(key, JSON.stringify(values)),
  });
  return { form, discard: () => sessionStorage.removeItem(key) };
}
