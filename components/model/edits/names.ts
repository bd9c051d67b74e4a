import { wordsOf } from '@/lib/sources/infer/words';

/** `OrderLine` and `Order line` give `order_line`. */
export const snakeCase = (name: string): string => wordsOf(name).join('_') || 'item';
