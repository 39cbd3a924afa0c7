import { expect, test } from 'vitest';
import { probeProvider } from '@/lib/server/auth/probe';
import { accessSettings } from '@/lib/server/settings';
import { fanline } from '@/tests/support/command';
import { startSite } from './site';

const probe = (changes = {}) => probeProvider(accessSettings({ ...process.env, ...changes }).oidc);

test.each([{}, { OIDC_CLIENT_AUTH_METHOD: 'client_secret_basic' }, { OIDC_PROVIDER: 'entra' }])(
  'with %j, only the right client and secret pass',
  async (settings) => {
    await startSite(settings, { client: { grant_types: ['authorization_code', 'client_credentials'] } });
    expect(await probe()).toContain('accepts the client and its secret');
    await expect(probe({ OIDC_CLIENT_SECRET: 'wrong' })).rejects.toThrow(
      /invalid_client.*OIDC_CLIENT_SECRET/,
    );
    await expect(probe({ OIDC_CLIENT_ID: 'wrong' })).rejects.toThrow('OIDC_CLIENT_ID');
  },
);

test('a missing secret and a token endpoint that is down both fail', async () => {
  const site = await startSite();
  await expect(probe({ OIDC_CLIENT_SECRET: '' })).rejects.toThrow('OIDC_CLIENT_SECRET');
  site.control.down = ['/token'];
  await expect(probe()).rejects.toThrow('token endpoint failed');
});

test('doctor fails on a wrong client secret, without showing it', async () => {
  const { settings } = await startSite();
  const { status, stdout } = await fanline(['doctor'], { ...settings, OIDC_CLIENT_SECRET: 'planted-wrong' });
  expect([status, stdout.match(/^FAILED \w+/gm)]).toEqual([2, ['FAILED Access']]);
  expect(stdout).not.toContain('planted');
});

test('a redirect that is not registered fails, and so does a scope that the client may not have', async () => {
  await startSite(
    {},
    {
      client: { scope: 'openid email profile' },
      configuration: { scopes: ['openid', 'offline_access', 'groups'] },
    },
  );
  expect(await probe()).toContain('It allows the redirect');
  await expect(probe({ FANLINE_URL: 'http://127.0.0.1:1' })).rejects.toThrow(
    'refuses the redirect http://127.0.0.1:1/auth/callback',
  );
  await expect(probe({ OIDC_SCOPES: 'openid groups' })).rejects.toThrow(/invalid_scope.*OIDC_SCOPES/);
});

test('Google with only groups allowed fails, since it sends none', async () => {
  await startSite();
  const google = { OIDC_PROVIDER: 'google', OIDC_ALLOWED_GROUPS: 'analysts', OIDC_ALLOWED_DOMAINS: '' };
  await expect(probe(google)).rejects.toThrow('nobody could sign in');
});
