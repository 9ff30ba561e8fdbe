import './app.css';
import './dialogs/dialogs.css';
import './ui/controls.css';
import { render } from 'preact';
import type { NodeType } from '../../audio/define-node.ts';
import { nodesInModule } from '../../audio/definition/node-module.ts';
import { messageOf } from '../../common/errors.ts';
import { createApp } from './create-app.ts';
import { Shell } from './shell.tsx';
import { openAtStart, pageSetting } from './start-up.ts';

/** Only the page names a module of node types. A patch never does. */
async function loadNodes(): Promise<NodeType[]> {
  const address = pageSetting('nodes');
  if (address === undefined) return [];
  return nodesInModule(await import(/* @vite-ignore */ new URL(address, location.href).href));
}

async function start(): Promise<void> {
  const [nodes] = await Promise.allSettled([loadNodes()]);
  const app = createApp(nodes.status === 'fulfilled' ? nodes.value : []);
  if (nodes.status === 'rejected') {
    app.notices.show({ tone: 'error', text: `Your node types were not loaded. ${messageOf(nodes.reason)}` });
  }
  render(<Shell app={app} />, document.body);
  await openAtStart(app);
  // Without it the app needs the network, and is otherwise the same.
  if (import.meta.env.PROD)
    await navigator.serviceWorker?.register('service-worker.js').catch(() => undefined);
}

start();
