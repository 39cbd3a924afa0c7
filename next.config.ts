import type { NextConfig } from 'next';

const config: NextConfig = {
  poweredByHeader: false,
  devIndicators: false,
  serverExternalPackages: ['@duckdb/node-api', '@duckdb/node-bindings', 'snowflake-sdk'],
  // Tracing misses both: without them the build passes and the route fails.
  outputFileTracingIncludes: {
    '/pyodide/*': ['./node_modules/pyodide/*'],
    '/**': ['./dist/sample.duckdb', './node_modules/@duckdb/node-bindings-*/libduckdb.*'],
  },
  // npm run typecheck does this, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  redirects: async () => [{ source: '/', destination: '/forecast', permanent: false }],
};

export default config;
