export interface SheetCommand {
  readonly label: string;
  readonly keys: readonly string[];
  /** Its text in the bar under the sheet, where a finger can reach it. */
  readonly button?: string;
  /** Whether a right click offers it. The default is that it does if it has a button. */
  readonly inMenu?: boolean;
  /** Whether it is on offer. */
  readonly when?: boolean;
  readonly pressed?: boolean;
  run(): void;
}

/** The two commands of a pair of keys. */
export const pair = (
  labels: [string, string],
  keys: [string, string],
  run: (direction: -1 | 1) => void,
  more: Partial<SheetCommand> = {},
): SheetCommand[] =>
  ([-1, 1] as const).map((direction, index) => ({
    label: labels[index] ?? '',
    keys: [keys[index] ?? ''],
    run: () => run(direction),
    ...more,
  }));
