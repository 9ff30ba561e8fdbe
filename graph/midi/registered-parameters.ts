const DATA_ENTRY = 6;
const FINE_DATA_ENTRY = 38;
const NON_REGISTERED = [98, 99];
const [PARAMETER_LOW, PARAMETER_HIGH] = [100, 101];
const RESET_CONTROLLERS = 121;

/** The registered parameters (RPN) that are followed, and the number that selects none. */
export const [BEND_RANGE, FINE_TUNING, COARSE_TUNING, MPE_ZONE] = [0, 1, 2, 6];
const NO_PARAMETER = 0x3fff;

/** The value of a registered parameter, in its two halves of seven bits. */
export interface ParameterChange {
  readonly parameter: number;
  readonly coarse: number;
  readonly fine: number;
}

/** Gives what follows one channel's controllers, and tells when they have set a registered parameter. */
export function followParameters(): (controller: number, value: number) => ParameterChange | undefined {
  let parameter = NO_PARAMETER;
  const coarseValues = new Map<number, number>();
  return (controller, value) => {
    if (controller === PARAMETER_HIGH) parameter = (value << 7) | (parameter & 0x7f);
    else if (controller === PARAMETER_LOW) parameter = (parameter & 0x3f80) | value;
    else if (controller === RESET_CONTROLLERS || NON_REGISTERED.includes(controller))
      parameter = NO_PARAMETER;
    if (controller === DATA_ENTRY) coarseValues.set(parameter, value);
    const coarse = coarseValues.get(parameter);
    if (parameter === NO_PARAMETER || coarse === undefined) return undefined;
    if (controller === DATA_ENTRY) return { parameter, coarse, fine: 0 };
    return controller === FINE_DATA_ENTRY ? { parameter, coarse, fine: value } : undefined;
  };
}
