import process from 'node:process';

/** The content security policy needs a nonce and the settings, so proxy.ts adds it. */
export const SECURITY_HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'referrer-policy': 'same-origin',
  'permissions-policy': 'camera=(), microphone=(), geolocation=(), payment=(), usb=()',
  'strict-transport-security': 'max-age=31536000',
};

/** @type {import('next').NextConfig} */
const config = {
  output: process.env.FANLINE_STANDALONE ? 'standalone' : undefined,
  poweredByHeader: false,
  devIndicators: false,
  // Or next dev writes files into the checkout.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    // Next holds a body for proxy.ts, by default up to 10 MB. This must stay above the limit there.
    proxyClientMaxBodySize: '256kb',
    // Fewer requests. With larger chunks still, a page and its worker would each carry the code that they share.
    turbopackChunking: { minChunkSize: 40_000, maxMergeChunkSize: 400_000 },
  },
  serverExternalPackages: ['@duckdb/node-api', '@duckdb/node-bindings', 'snowflake-sdk'],
  // Tracing misses these: without them the build passes and the route fails.
  outputFileTracingIncludes: {
    '/pyodide/*': ['./node_modules/pyodide/*'],
    '/{api/**,auth/**,markets}': [
      './dist/sample.duckdb',
      './dist/kernels/*',
      ...(process.env.VERCEL && process.env.DUCKDB_PATH ? [process.env.DUCKDB_PATH] : []),
      './node_modules/@duckdb/node-bindings-*/libduckdb.*',
    ],
  },
  // npm run typecheck does this, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  redirects: async () => [{ source: '/', destination: '/forecast', permanent: false }],
  headers: async () => [
    { source: '/:path*', headers: Object.entries(SECURITY_HEADERS).map(([key, value]) => ({ key, value })) },
  ],
};

export default config;
