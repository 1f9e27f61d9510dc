import { MessageCatalogue } from '@app/platform';
import { keycloakTexts } from './text.rules';

const catalogue = new MessageCatalogue();

describe("Keycloak's texts", () => {
  it.each(catalogue.languages)(
    'in %s give each mail its link, and read alike for a locked login',
    (language) => {
      const texts = keycloakTexts(catalogue, language, 'Wallet');

      for (const mail of ['emailVerification', 'executeActions', 'passwordReset']) {
        expect(texts[`${mail}Body`]).toContain('\n\n{0}\n\n');
        expect(texts[`${mail}BodyHtml`]).toContain('<p><a href="{0}">');
      }
      expect(texts.accountTemporarilyDisabledMessage).toBe(texts.invalidUserMessage);
    },
  );

  it("keep the product's name as text, in Java's patterns and in HTML", () => {
    const texts = keycloakTexts(catalogue, 'en', "Jo's <b> ${0}");

    expect(texts.loginTitle).toBe("Sign in to Jo''s <b> $'{'0'}'");
    expect(texts.passwordResetBodyHtml).toContain("Jo''s &#60;b&#62; $'{'0'}'");
  });
});
