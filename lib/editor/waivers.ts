import { keyOf, type Finding } from '../analysis/review/finding';
import type { Command } from './history';

export const unwaive =
  (finding: Finding): Command =>
  (draft) => {
    draft.waivers = draft.waivers?.filter((waiver) => keyOf(waiver) !== keyOf(finding));
    if (!draft.waivers?.length) delete draft.waivers;
  };

export const waive =
  ({ rule, parts, subject }: Finding, reason: string): Command =>
  (draft) => {
    (draft.waivers ??= []).push({ rule, parts: [...parts], ...(subject && { subject }), reason });
  };
