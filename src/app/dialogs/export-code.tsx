import type { JSX } from 'preact';
import type { Target } from '../../../audio/export/target.ts';
import type { AppDialogProps } from '../create-app.ts';
import { download, withExtension } from '../files/disk.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';

const CHOICES: Record<Target, string> = {
  plugin: 'A plug-in project, which builds VST3, CLAP and LV2',
  module: 'A JavaScript module, for a game or a page',
  c: 'C source, for a game engine or a device',
};

export function ExportCodeDialog({ app, close }: AppDialogProps): JSX.Element {
  const submit = (fields: FormData): void => {
    const target = fields.get('target') as Target;
    const name = withExtension(app.workspace.home.peek()?.name ?? '', `${target}.zip`);
    const words = { topic: 'export', doing: `Exporting "${name}"…`, failed: `"${name}" was not exported.` };
    close();
    app.notices.run(words, async (task) => {
      const { zipOfExport } = await import('../files/export-code.ts');
      download(await zipOfExport(app, target, task), name);
    });
  };

  return (
    <Dialog title="Export as a plug-in or code" onClose={close}>
      <Form onSubmit={submit}>
        <p>
          Downloads a zip that plays without Inkpatch. Knob nodes become its parameters, keyboards take its
          notes, and microphones its audio input.
        </p>
        <label>
          Export as
          <select name="target">
            {Object.entries(CHOICES).map(([target, label]) => (
              <option key={target} value={target}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <div class="ink-app-row">
          <Button label="Export" look="primary" submits />
        </div>
      </Form>
    </Dialog>
  );
}
