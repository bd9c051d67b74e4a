import type { ReadOptions } from '@/lib/project/schema/binding';
import type { InputLook } from './SchemaInput';

const LOOKS: Record<keyof ReadOptions, InputLook & { formats?: string[] }> = {
  encoding: {
    label: 'Encoding',
    formats: ['CSV', 'JSON'],
    suggestions: [
      'utf-8',
      'utf-16le',
      'utf-16be',
      'windows-1252',
      'windows-1250',
      'windows-1251',
      'iso-8859-15',
      'shift_jis',
      'gb18030',
    ],
  },
  delimiter: {
    label: 'Delimiter',
    formats: ['CSV'],
    suggestions: [
      { value: ',', label: 'Comma' },
      { value: ';', label: 'Semicolon' },
      { value: '\t', label: 'Tab' },
      { value: '|', label: 'Pipe' },
    ],
  },
  sheet: { label: 'Sheet', formats: ['XLSX'] },
  skip_rows: { label: 'Rows to skip', formats: ['CSV', 'XLSX'] },
  decimal_mark: { label: 'Decimal mark' },
  date_format: { label: 'Date format', suggestions: ['YYYY-MM-DD', 'DD/MM/YYYY', 'MM/DD/YYYY', 'DD.MM.YYYY'] },
  null_values: { label: 'Means null', placeholder: 'Add, such as NA' },
  trim: { label: 'Trim spaces' },
};

/** The read options that mean something for a format, with those that are stated all the same. */
export function readOptionsFor(format: string, stated: ReadOptions = {}): (InputLook & { name: keyof ReadOptions })[] {
  return (Object.keys(LOOKS) as (keyof ReadOptions)[]).flatMap((name) => {
    const { formats, ...look } = LOOKS[name];
    return !formats || formats.includes(format) || name in stated ? [{ name, placeholder: 'Detect', ...look }] : [];
  });
}
