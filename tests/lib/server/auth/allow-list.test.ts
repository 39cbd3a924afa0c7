import { expect, test } from 'vitest';
import { whyRefused } from '@/lib/server/auth/allow-list';
import { identityOf, mergeIdentities } from '@/lib/server/auth/identity';
import { accessSettings } from '@/lib/server/settings';
import { startSite } from './site';

const TENANT = '11111111-2222-3333-4444-555555555555';
const GROUP_ID = 'aaaaaaaa-bbbb-cccc-dddd-eeeeeeeeeeee';
const WORK = { email: 'ann@firm.test', email_verified: true };
const MEMBER = { tid: TENANT, preferred_username: 'Ann@firm.test' };
const OUTSIDER = { tid: TENANT, preferred_username: 'bob@other.test' };
const GUEST = { ...MEMBER, email: 'ann@firm.test', idp: 'https://sts.windows.net/another-tenant/' };
const AUTH0_ROLES = 'https://fanline.firm.test/roles';

/** Each set of claims is let in, or refused with these words in the log. */
const SHAPES: [string, object, [claims: object, reason?: string][]][] = [
  [
    'Google',
    { OIDC_PROVIDER: 'google', OIDC_ALLOWED_GROUPS: '' },
    [
      [{ ...WORK, hd: 'firm.test' }],
      [WORK, 'personal Google account'],
      [{ ...WORK, hd: 'other.test' }, 'managed by other.test'],
      [{ ...WORK, email: 'ann@other.test', hd: 'firm.test' }, 'lacks other.test'],
      [{ ...WORK, email_verified: false, hd: 'firm.test' }, 'email_verified'],
    ],
  ],
  [
    'Entra ID',
    { OIDC_PROVIDER: 'entra', OIDC_ALLOWED_GROUPS: `${GROUP_ID.toUpperCase()},Fanline.User` },
    [
      [MEMBER],
      [{ ...GUEST, xms_edov: true }],
      [{ ...OUTSIDER, groups: [GROUP_ID] }],
      [{ ...OUTSIDER, hasgroups: true, roles: ['Fanline.User'] }],
      [{ ...OUTSIDER, email: 'ann@firm.test' }, 'lacks other.test'],
      [GUEST, 'xms_edov'],
      [{ ...MEMBER, acct: 1 }, 'xms_edov'],
      [{ ...GUEST, idp: 'live.com', xms_edov: true }, 'personal Microsoft account'],
      [{ ...OUTSIDER, hasgroups: true }, 'too many groups'],
      [OUTSIDER, 'nothing in the claim groups or roles'],
    ],
  ],
  [
    'Keycloak',
    { OIDC_ALLOWED_GROUPS: 'analysts,/desks/rates', OIDC_GROUPS_CLAIM: 'groups,realm_access.roles' },
    [
      [{ groups: ['/analysts'] }],
      [{ groups: ['/desks/rates'] }],
      [{ realm_access: { roles: ['analysts'] } }],
      [{ groups: ['/guests/analysts', '/analysts/former'] }, 'none of /guests/analysts, /analysts/former'],
    ],
  ],
  [
    'Okta',
    {},
    [
      [{ groups: ['Everyone', 'analysts'] }],
      [{ ...WORK, email: 'ANN@FIRM.test' }],
      [{ groups: ['Everyone'] }, 'none of Everyone'],
      [{ ...WORK, email_verified: 'false' }, 'email_verified'],
      [{ ...WORK, email: 'a@notfirm.test' }, 'lacks notfirm.test'],
      [{ ...WORK, email: 'a@sub.firm.test' }, 'lacks sub.firm.test'],
      [{ ...WORK, email: 'a@firm.test.other.test' }, 'lacks firm.test.other.test'],
      [{ ...WORK, email: 'a@firm.test@other.test' }, 'no email'],
      [{ ...MEMBER, roles: ['analysts'] }, 'no email'],
    ],
  ],
  [
    'Auth0',
    { OIDC_GROUPS_CLAIM: AUTH0_ROLES },
    [[{ [AUTH0_ROLES]: ['analysts'] }], [{ groups: ['analysts'] }, `nothing in the claim ${AUTH0_ROLES}`]],
  ],
];

test.each(SHAPES)('the claims of %s', async (name, settings, cases) => {
  const site = await startSite(settings, { claimsInToken: name !== 'Okta' });
  for (const [claims, reason] of cases) {
    const visitor = site.visitor(claims);
    const page = await visitor.signIn();
    expect(
      [
        page.includes('auth=not-allowed'),
        visitor.cookies().has('__Host-fanline-session'),
        site.logged.at(-1),
      ],
      JSON.stringify(claims),
    ).toMatchObject(
      reason ? [true, false, { reason: expect.stringContaining(reason) }] : [false, true, { level: 'info' }],
    );
  }
});

const settingsFor = (OIDC_ISSUER: string) =>
  accessSettings({
    OIDC_ISSUER,
    OIDC_CLIENT_ID: 'a',
    OIDC_ALLOWED_DOMAINS: '@Firm.test',
    OIDC_ALLOWED_GROUPS: 'analysts',
    FANLINE_URL: 'https://fanline.test',
    FANLINE_SESSION_SECRET: 's'.repeat(32),
  }).oidc;
const entra = (tenant: string) => `https://login.microsoftonline.com/${tenant}/v2.0`;

test.each([
  ['https://accounts.google.com', WORK, 'personal Google account'],
  ['https://accounts.google.com', { ...WORK, hd: 'firm.test' }, null],
  [entra(TENANT), MEMBER, null],
  [entra(TENANT), { ...OUTSIDER, _claim_names: { groups: 'src1' } }, 'too many groups'],
  [entra('common'), { ...MEMBER, roles: ['analysts'] }, 'xms_edov'],
  [entra('organizations'), { ...MEMBER, email: 'ann@firm.test', xms_edov: true }, null],
  [entra('common'), { ...WORK, tid: '9188040d-6c67-4c5b-b112-36a304b66dad', xms_edov: true }, 'personal'],
])('the issuer %s chooses the rules, with no setting (%#)', (issuer, claims, reason) => {
  const oidc = settingsFor(issuer);
  expect(whyRefused(identityOf(claims, oidc), oidc)).toEqual(reason && expect.stringContaining(reason));
});

test("one set of claims never verifies the other's email", () => {
  const oidc = settingsFor('https://login.test');
  const [token, userInfo] = [{ email: 'ann@firm.test' }, { email_verified: true }];
  expect(mergeIdentities(identityOf(token, oidc), identityOf(userInfo, oidc)).address).toBeUndefined();
});

test("under a shared Entra ID issuer only a group's id counts, whichever claims are read", () => {
  const id = '0b6f5c1e-7d2a-4c11-9e30-5a4b3c2d1e0f';
  const oidc = {
    ...settingsFor(entra('common')),
    groupsClaims: ['groups', 'roles'],
    groups: ['analysts', id],
  };
  const reasonFor = (claims: object) => whyRefused(identityOf({ ...MEMBER, ...claims }, oidc), oidc);
  expect(reasonFor({ roles: ['analysts'] })).toContain('roles and names do not count');
  expect(reasonFor({ groups: ['analysts'] })).toContain('roles and names do not count');
  expect(reasonFor({ groups: [id] })).toBeNull();
});
