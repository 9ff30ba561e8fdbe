import { examples } from 'virtual:examples';
import type { JSX } from 'preact';
import type { AppDialogProps } from '../create-app.ts';
import { Dialog } from '../ui/dialog.tsx';

export function Gallery({ app, close }: AppDialogProps): JSX.Element {
  const open = (file: string): void => {
    close();
    app.opener.fetch(file);
  };
  return (
    <Dialog title="Examples" wide onClose={close}>
      <ul class="ink-app-gallery">
        {examples.map(({ file, title, description, nodeCount }) => (
          <li key={file}>
            <img src={file} alt="" loading="lazy" />
            <div>
              <button type="button" onClick={() => open(file)}>
                {title}
              </button>
              <small>{nodeCount} nodes</small>
            </div>
            <p>{description}</p>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
