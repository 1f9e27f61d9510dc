import type { WebPage } from './web.page';

export const dialogOf = ({ page }: WebPage) => page.getByRole('dialog');

export const rowsOf = ({ page }: WebPage, table: string) =>
  page.getByRole('table', { name: table, exact: true }).locator('tbody tr');

/** The words on the buttons of the screen itself. */
export const buttonsOf = ({ page }: WebPage) =>
  page.getByRole('main').getByRole('button').filter({ hasText: /\w/ }).allInnerTexts();

/** Presses a button of the open dialog. */
export const click = (staff: WebPage, name: string) =>
  dialogOf(staff).getByRole('button', { name, exact: true }).click();

/** Fills in fields of the open dialog. */
export async function fill(staff: WebPage, fields: Record<string, string>) {
  for (const [name, value] of Object.entries(fields))
    await dialogOf(staff).getByRole('textbox', { name }).fill(value);
}

/** Chooses options by their words. A dialog's lists come after the page's. */
export async function choose({ page }: WebPage, fields: Record<string, string>) {
  for (const [name, label] of Object.entries(fields))
    await page.getByRole('combobox', { name, exact: true }).last().selectOption({ label });
}

/** Presses a button, or with "More > Close wallet" an item of a menu, and fills in its dialog. */
export async function begin(staff: WebPage, action: string, fields: Record<string, string> = {}) {
  const [button, item] = action.split(' > ');
  await staff.press(button);
  if (item) await staff.page.getByRole('menuitem', { name: item }).click();
  await dialogOf(staff).waitFor();
  await fill(staff, fields);
}

/** Presses buttons of the open dialog, and waits until it has gone. */
export async function finish(staff: WebPage, ...buttons: string[]) {
  for (const name of buttons) await click(staff, name);
  await dialogOf(staff).waitFor({ state: 'detached' });
}

export async function act(
  staff: WebPage,
  action: string,
  fields: Record<string, string>,
  ...buttons: string[]
) {
  await begin(staff, action, fields);
  await finish(staff, ...buttons);
}

export async function search({ page }: WebPage, text: string) {
  await page.getByRole('searchbox').fill(text);
  await page.keyboard.press('Enter');
}
