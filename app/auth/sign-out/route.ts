import { authRoute } from '@/lib/server/auth-route';
import { signOut } from '@/lib/server/oidc';

export const POST = authRoute(signOut);
