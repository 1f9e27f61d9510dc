import { isOn, otherVariablesInEnvFile, SettingsError } from '@app/security';
import type { Teardown } from '../teardown';

/** OpenTelemetry's SDK is loaded only if its standard variables ask for traces. */
export async function openTraces(label: string, teardown: Teardown): Promise<void> {
  const { env } = process;
  for (const [name, value] of Object.entries(otherVariablesInEnvFile()))
    if (name.startsWith('OTEL_')) env[name] ??= value;
  const exporter = env.OTEL_TRACES_EXPORTER?.trim();
  const isAsked = [exporter, env.OTEL_EXPORTER_OTLP_ENDPOINT, env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT].some(
    Boolean,
  );
  if (!isAsked || exporter === 'none' || isOn(env.OTEL_SDK_DISABLED)) return;
  if (exporter && exporter !== 'otlp') throw new SettingsError(['OTEL_TRACES_EXPORTER must be otlp or none']);
  teardown.add((await import('../tracing/otel.exporter.js')).exportTraces(`wallet-${label}`));
}
