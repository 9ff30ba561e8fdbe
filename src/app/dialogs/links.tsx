import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { messageOf } from '../../../common/errors.ts';
import { embedInText } from '../../../graph/files/embed-in-text.ts';
import { isPatchLink, isPerformLink, makeShareLink, performLink } from '../../../graph/files/links.ts';
import { declareUtf8 } from '../../../graph/svg/text/encoding.ts';
import type { AppDialogProps } from '../create-app.ts';
import { SHARED } from '../start-up.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';

export function ShareDialog({ app: { workspace, notices }, close }: AppDialogProps): JSX.Element {
  const link = useSignal('');
  const problem = useSignal('');
  const performs = useSignal(workspace.patcher.performing.peek());
  const shown = link.value && performs.value ? performLink(link.value) : link.value;
  useEffect(() => {
    // Faces are drawn again on opening, so the link leaves them out.
    const text = embedInText(workspace.editor.peek().text(), workspace.patcher.assets);
    makeShareLink(declareUtf8(text), location.href).then(
      (made) => (link.value = made),
      (error) => (problem.value = messageOf(error)),
    );
  }, []);

  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(shown);
      notices.show({ tone: 'brief', text: 'Copied the link.' });
      close();
    } catch {
      problem.value = 'The browser did not let us copy. Select the link and copy it yourself.';
    }
  };

  return (
    <Dialog title="Share" onClose={close}>
      <Form problem={problem.value} onSubmit={copy}>
        <p>A link holds the whole document as it is now. Nothing is uploaded.</p>
        {link.value && (
          <div class="ink-app-row">
            <input
              aria-label="Link"
              readOnly
              value={shown}
              onFocus={(event) => event.currentTarget.select()}
            />
            <Button label="Copy link" look="primary" submits />
          </div>
        )}
        {link.value && !workspace.isDrawing.value && (
          <label class="ink-app-check">
            <input type="checkbox" checked={performs} onChange={() => (performs.value = !performs.value)} />{' '}
            Open in Perform
          </label>
        )}
      </Form>
    </Dialog>
  );
}

export function OpenLinkDialog({ app, close }: AppDialogProps): JSX.Element {
  const problem = useSignal('');
  const open = (fields: FormData): void => {
    const link = String(fields.get('link'));
    if (!isPatchLink(link)) {
      problem.value = 'There is no patch in this link. It should have #patch= or ?code= in it.';
      return;
    }
    close();
    app.opener.open(SHARED, link).then((opened) => {
      if (opened) app.workspace.patcher.performing.value = isPerformLink(link);
    });
  };
  return (
    <Dialog title="Open a link" onClose={close}>
      <Form problem={problem.value} onSubmit={open}>
        <p>Paste a link from Inkpatch, or from the Blazor.WebAudio playground.</p>
        <div class="ink-app-row">
          <input name="link" aria-label="Link" autocomplete="off" spellcheck={false} />
          <Button label="Load" look="primary" submits />
        </div>
      </Form>
    </Dialog>
  );
}
