import { cpus, totalmem } from 'node:os';
import { type Measured, median } from './rounds';

interface Ratio {
  measure: Measured;
  baseline: Measured;
  /** The median of the rounds' own ratios. */
  ratio: number;
  atLeast?: number;
}

interface Figure {
  name: string;
  value: number;
  unit: string;
  under?: number;
}

/** What a run found. A missed target is shown, and does not fail the run: machines differ. */
export class Report {
  readonly machine = {
    cpu: cpus()[0]?.model.trim(),
    cores: cpus().length,
    memoryGiB: Math.round(totalmem() / 2 ** 30),
    node: process.version,
  };
  readonly ratios: Ratio[] = [];
  readonly figures: Figure[] = [];

  ratio(measure: Measured, baseline: Measured, atLeast?: number): void {
    const ratio = median(measure.rates.map((rate, round) => rate / (baseline.rates[round] ?? NaN)));
    this.ratios.push({ measure, baseline, ratio, atLeast });
  }

  figure(name: string, value: number, unit: string, under?: number): void {
    this.figures.push({ name, value, unit, under });
  }

  toText(): string {
    const rate = ({ rates }: Measured): string => String(Math.round(median(rates)));
    const verdict = (isMet: boolean): string => (isMet ? 'met' : 'MISSED');
    const ratios = this.ratios.map(({ measure, baseline, ratio, atLeast }) => [
      ...[measure, baseline].flatMap((each) => [each.name, rate(each)]),
      ratio.toFixed(2),
      atLeast === undefined ? '' : `${atLeast} ${verdict(ratio >= atLeast)}`,
    ]);
    const figures = this.figures.map(({ name, value, unit, under }) => [
      name,
      `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`,
      under === undefined ? '' : `under ${under} ${verdict(value < under)}`,
    ]);
    const { cpu = 'unknown CPU', cores, memoryGiB, node } = this.machine;
    return [
      `${cpu}, ${cores} cores, ${memoryGiB} GiB, Node ${node}`,
      table(['Measure', 'Per second', 'Baseline', 'Per second', 'Ratio', 'Target'], ratios),
      table(['Figure', 'Value', 'Target'], figures),
    ].join('\n\n');
  }
}

function table(head: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column]?.length ?? 0)));
  const lines = [head, widths.map((width) => '-'.repeat(width)), ...rows];
  return lines
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}
