import { useCompilation } from '@/lib/studio/compilation';

export function ResultsPanel() {
  const diagnostics = useCompilation((state) => state.compilation?.diagnostics);
  return (
    <ul className="bg-surface h-full overflow-y-auto p-3">
      {diagnostics?.map(({ message }, at) => (
        <li key={at}>{message}</li>
      ))}
    </ul>
  );
}
