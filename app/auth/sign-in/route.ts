import { authRoute } from '@/lib/server/auth-route';
import { beginSignIn } from '@/lib/server/oidc';

export const GET = authRoute(beginSignIn);
