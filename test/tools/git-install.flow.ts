import { rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { copyCheckout, expectToRender, expectToServe, installProject, succeed } from '../package/install.ts';
import { scratchFolder } from '../src/cli/run.ts';
import { test } from '../support/app.ts';

test('installed from a git URL, the package builds itself, renders and serves', async ({ app }) => {
  const [repository, project] = [scratchFolder(), scratchFolder()];
  try {
    copyCheckout(repository);
    await succeed(repository, 'git', 'init');
    await succeed(repository, 'git', 'add', '.');
    await succeed(
      repository,
      ...'git -c user.name=test -c user.email=test@localhost commit -m Copy'.split(' '),
    );
    await installProject(project, `git+${pathToFileURL(repository)}`);
    await expectToRender(project);
    await expectToServe(project, app);
  } finally {
    for (const folder of [repository, project]) rmSync(folder, { recursive: true });
  }
});
