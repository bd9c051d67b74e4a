import clsx from 'clsx';
import { CircleAlert, CircleCheck, Info, X } from 'lucide-react';
import { Toast } from 'radix-ui';
import { dismiss, useNotices } from '@/lib/studio/notifications';
import { Button, IconButton } from './Button';
import { FLOATING } from './styles';

const ICONS = {
  info: <Info className="text-accent mt-1" />,
  success: <CircleCheck className="text-ok mt-1" />,
  error: <CircleAlert className="text-danger mt-1" />,
};

export function Toasts() {
  const notices = useNotices((state) => state.notices);
  return (
    <Toast.Provider>
      {notices.map(({ id, tone, title, detail, action }) => (
        <Toast.Root
          key={id}
          duration={tone === 'error' ? Infinity : action ? 10_000 : 5000}
          onOpenChange={(open) => open || dismiss(id)}
          className={clsx(FLOATING, 'pointer-events-auto flex items-start gap-2 py-2 pr-2 pl-3')}
        >
          {ICONS[tone]}
          <div className="min-w-0 flex-1 py-0.5 break-words">
            <Toast.Title className="font-medium">{title}</Toast.Title>
            {detail && (
              <Toast.Description className="text-muted max-h-40 overflow-y-auto text-xs whitespace-pre-line">
                {detail}
              </Toast.Description>
            )}
          </div>
          {action && (
            <Toast.Action altText={action.label} asChild>
              <Button size="sm" onClick={action.run}>
                {action.label}
              </Button>
            </Toast.Action>
          )}
          <IconButton icon={X} size="sm" label="Dismiss" onClick={() => dismiss(id)} />
        </Toast.Root>
      ))}
      <Toast.Viewport className="fixed right-3 bottom-9 z-60 flex w-96 max-w-[90vw] flex-col gap-2 outline-none" />
    </Toast.Provider>
  );
}
