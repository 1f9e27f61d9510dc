import axios, { AxiosError, type AxiosInstance, type AxiosResponse, isAxiosError } from 'axios';
import type { ServiceTokenProvider } from './service-token.provider';

/**
 * Gives calls to `trustedUrls`, and to what lies below them, a service token. It wraps the instance's adapter
 * and not its request, so the token is on a copy that neither the calling code nor an error ever holds.
 */
export function attachServiceTokens(
  instance: AxiosInstance,
  tokens: ServiceTokenProvider,
  trustedUrls: string[],
): void {
  const send = axios.getAdapter(instance.defaults.adapter);
  const trusted = trustedUrls.map((url) => new URL(url).href.replace(/\/?$/, '/'));

  instance.defaults.adapter = async (config): Promise<AxiosResponse> => {
    const target = URL.parse(instance.getUri(config));
    const location = target && `${target.origin}${target.pathname}/`;
    if (!trusted.some((prefix) => location?.startsWith(prefix))) return send(config);

    const attempt = async (token: string): Promise<AxiosResponse> => {
      const headers = config.headers.concat({ Authorization: `Bearer ${token}` });
      // A redirect or a proxy would take the token to a place that nobody configured.
      const sent = { ...config, headers, maxRedirects: 0, proxy: false, validateStatus: null } as const;
      const response = await send(sent).catch((error: unknown) => {
        throw isAxiosError(error) ? new AxiosError(error.message, error.code, config) : error;
      });
      return { ...response, config, request: undefined };
    };

    const token = await tokens.token();
    let response = await attempt(token);
    if (response.status === 401) response = await attempt(await tokens.replace(token));
    if (config.validateStatus?.(response.status) ?? true) return response;
    const code = response.status < 500 ? AxiosError.ERR_BAD_REQUEST : AxiosError.ERR_BAD_RESPONSE;
    throw new AxiosError(`Request failed with status code ${response.status}`, code, config, null, response);
  };
}
