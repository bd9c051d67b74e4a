export function StepInspector() {
  return null;
}
