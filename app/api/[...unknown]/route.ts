import { errorResponse } from '@/lib/server/respond';

function notFound(): Response {
  return errorResponse('not_found', 'There is no such route.');
}

export { notFound as GET, notFound as POST };
