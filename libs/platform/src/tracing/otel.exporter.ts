import { ROOT_CONTEXT, type SpanContext, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import {
  defaultResource,
  detectResources,
  envDetector,
  resourceFromAttributes,
} from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { SettingsError } from '@app/security';
import { turnTracesOn } from './span.starter';

const EXPORTERS: Record<string, typeof JsonExporter | typeof ProtobufExporter | undefined> = {
  'http/protobuf': ProtobufExporter,
  'http/json': JsonExporter,
};

function spanContextOf(traceparent: string): SpanContext {
  const [, traceId = '', spanId = '', flags = ''] = traceparent.split('-');
  return { traceId, spanId, traceFlags: parseInt(flags, 16) & 1 };
}

/** Answers with what sends the last spans. OpenTelemetry reads its other variables by itself. */
export function exportTraces(service: string): () => Promise<void> {
  const protocol =
    [process.env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL, process.env.OTEL_EXPORTER_OTLP_PROTOCOL].find(Boolean) ??
    'http/protobuf';
  const Exporter = EXPORTERS[protocol];
  if (!Exporter)
    throw new SettingsError([`OTEL_EXPORTER_OTLP_PROTOCOL must be ${Object.keys(EXPORTERS).join(' or ')}`]);
  const provider = new BasicTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ 'service.name': service }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(new Exporter())],
  });
  const tracer = provider.getTracer('wallet-framework');

  turnTracesOn((name, { kind, parent, links, attributes }) => {
    const span = tracer.startSpan(
      name,
      {
        kind: kind && SpanKind[kind],
        attributes,
        links: links?.map((link) => ({ context: spanContextOf(link) })),
      },
      parent
        ? trace.setSpanContext(ROOT_CONTEXT, { ...spanContextOf(parent), isRemote: kind === 'SERVER' })
        : ROOT_CONTEXT,
    );
    const { traceId, spanId, traceFlags } = span.spanContext();
    return {
      trace: `00-${traceId}-${spanId}-0${traceFlags & 1}`,
      end({ isFailed, attributes: more = {}, name: lateName = name, link } = {}) {
        if (link) span.addLink({ context: spanContextOf(link) });
        if (isFailed) span.setStatus({ code: SpanStatusCode.ERROR });
        span.updateName(lateName).setAttributes(more).end();
      },
    };
  });
  // A collector that is down loses them, and fails no stop.
  return () => provider.shutdown().catch(() => undefined);
}
