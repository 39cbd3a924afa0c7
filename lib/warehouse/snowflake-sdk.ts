import type Snowflake from 'snowflake-sdk';

export type { Connection, Pool, RowStatement } from 'snowflake-sdk';

let sdk: Promise<typeof Snowflake> | undefined;

async function load(): Promise<typeof Snowflake> {
  // Unless these are set first, merely importing the SDK probes cloud metadata addresses.
  process.env.SNOWFLAKE_DISABLE_PLATFORM_DETECTION = 'true';
  process.env.SNOWFLAKE_DISABLE_MINICORE = 'true';
  process.env.SF_TELEMETRY_DISABLE_CONNECTION_SHAPE = 'true';
  const { default: snowflake } = await import('snowflake-sdk');
  // Without a path it writes snowflake.log into the working folder.
  snowflake.configure({ logLevel: 'OFF', logFilePath: 'STDOUT' });
  return snowflake;
}

/** The only way into snowflake-sdk; the linter refuses any other. */
export function loadSnowflakeSdk(): Promise<typeof Snowflake> {
  return (sdk ??= load());
}
