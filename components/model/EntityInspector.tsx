export function EntityInspector() {
  return null;
}
