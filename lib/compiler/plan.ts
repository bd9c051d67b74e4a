export interface Plan {
  mapping: string;
}
