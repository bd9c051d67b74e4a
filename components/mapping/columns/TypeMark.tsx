import {
  Braces,
  Brackets,
  Calendar,
  CircleDashed,
  Clock,
  Hash,
  ToggleLeft,
  Type as Letters,
  type LucideIcon,
} from 'lucide-react';
import type { Type } from '@/lib/expression/types';

const ICONS: Record<Type['kind'], LucideIcon> = {
  String: Letters,
  Integer: Hash,
  Decimal: Hash,
  Double: Hash,
  Boolean: ToggleLeft,
  Date: Calendar,
  Timestamp: Clock,
  Array: Brackets,
  Struct: Braces,
  Null: CircleDashed,
  Unknown: CircleDashed,
};

export function TypeMark({ type }: { type?: Type }) {
  const Icon = ICONS[type?.kind ?? 'Unknown'];
  return <Icon className="text-faint size-3" />;
}
