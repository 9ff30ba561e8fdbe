import type { Plugin } from 'vite';
import { CONTENT_SECURITY_POLICY } from '../src/cli/security-policy.ts';

/** Puts the policy into each built page, so that it holds on a host that sends no header. */
export function securityPolicy(): Plugin {
  return {
    name: 'inkpatch:security-policy',
    apply: 'build',
    transformIndexHtml: (html) =>
      html.replace(
        /<meta charset[^>]*>/,
        `$&\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}">`,
      ),
  };
}
