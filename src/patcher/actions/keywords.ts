import { isChoiceParam, isNumberParam, type NodeSpec } from '../../../graph/node-spec.ts';

/** People search for a name that they know, or for what a node can be set to, as in "sine" or "bpm". */
export const keywordsOf = ({ keywords = [], params }: NodeSpec): string[] => [
  ...keywords,
  ...Object.values(params).flatMap((param) =>
    isChoiceParam(param) ? param.options : isNumberParam(param) && param.unit ? [param.unit] : [],
  ),
];
