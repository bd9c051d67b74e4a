import {
  ArrowRightToLine,
  Combine,
  Database,
  Funnel,
  Layers,
  ShieldCheck,
  Sigma,
  SquareFunction,
  Table2,
  Ungroup,
  type LucideIcon,
} from 'lucide-react';
import type { StepInfo } from '@/lib/compiler/compilation';
import type { StepType } from './gestures/steps';

interface Kind {
  label: string;
  icon: LucideIcon;
  about: string;
}

/** How each type of step is shown, in the order in which they are offered. */
export const KINDS: Record<StepInfo['type'], Kind> = {
  READ: { label: 'Source', icon: Database, about: "Reads the records and checks each against its entity's rules." },
  FILTER: { label: 'Filter', icon: Funnel, about: 'Keep the rows that meet a condition' },
  TRAVERSE: { label: 'Traverse', icon: ArrowRightToLine, about: 'Join along a relationship' },
  DERIVE: { label: 'Derive', icon: SquareFunction, about: 'Compute new fields' },
  VALIDATE: { label: 'Validate', icon: ShieldCheck, about: 'Send rows that break a rule to the errors' },
  FOLD: { label: 'Fold', icon: Combine, about: "Aggregate each row's children" },
  AGGREGATE: { label: 'Aggregate', icon: Sigma, about: 'Regroup the rows in mid-chain' },
  WINDOW: { label: 'Window', icon: Layers, about: 'Rank, run totals, look back or ahead' },
  EXPLODE: { label: 'Explode', icon: Ungroup, about: 'Make a row of each element of an array' },
  OUTPUT: { label: 'Output', icon: Table2, about: 'Makes the columns, and checks them.' },
};

export const STEP_TYPES = Object.keys(KINDS).filter((type): type is StepType => type !== 'READ' && type !== 'OUTPUT');
