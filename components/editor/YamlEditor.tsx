export function YamlEditor() {
  return null;
}
