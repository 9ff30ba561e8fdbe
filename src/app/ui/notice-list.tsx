import type { JSX } from 'preact';
import type { Notice, Notices } from '../notices/notices.ts';
import { Button } from './button.tsx';

export function NoticeList({ notices }: { notices: Notices }): JSX.Element {
  return (
    <section class="ink-app-notices" aria-label="Notices" aria-live="polite">
      {notices.list.value.map((notice) => (
        <NoticeRow key={notice.topic} notice={notice} dismiss={() => notices.dismiss(notice)} />
      ))}
    </section>
  );
}

function NoticeRow({ notice, dismiss }: { notice: Notice; dismiss(): void }): JSX.Element {
  const { text, tone, progress, actions = [] } = notice;
  return (
    <div
      class="ink-app-notice"
      role={tone === 'error' ? 'alert' : 'status'}
      data-tone={progress ? 'task' : tone}
      aria-busy={progress !== undefined}
    >
      <p>{text}</p>
      {progress && (
        <progress aria-label={text} {...(progress.value === undefined ? {} : { value: progress.value })} />
      )}
      {actions.map(({ label, run }) => (
        <Button
          key={label}
          label={label}
          look="plain"
          onClick={() => {
            dismiss();
            run();
          }}
        />
      ))}
      {!progress && tone !== 'brief' && (
        <Button label="Dismiss" icon="close" iconOnly="always" onClick={dismiss} />
      )}
    </div>
  );
}
