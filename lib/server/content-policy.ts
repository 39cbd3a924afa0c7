import { directFeedOrigin } from '../feed/server/settings';

export const newNonce = (): string => btoa(crypto.randomUUID());

/** Scripts come from our origin or carry the nonce. WebAssembly may compile, but no text may run as JavaScript. */
export function contentPolicy(nonce: string, env = process.env): string {
  const developing = env.NODE_ENV === 'development';
  const directives = [
    ['default-src', "'none'"],
    ['script-src', "'self'", `'nonce-${nonce}'`, "'wasm-unsafe-eval'", developing && "'unsafe-eval'"],
    ['worker-src', "'self'"],
    ['connect-src', "'self'", directFeedOrigin(env)],
    ['style-src', "'self'", developing && "'unsafe-inline'"],
    // React writes sizes and positions as style attributes.
    ['style-src-attr', "'unsafe-inline'"],
    ['img-src', "'self'", 'data:'],
    ['font-src', "'self'"],
    ['form-action', "'self'"],
    ['base-uri', "'none'"],
    ['frame-ancestors', "'none'"],
  ];
  return directives.map((parts) => parts.filter(Boolean).join(' ')).join('; ');
}
