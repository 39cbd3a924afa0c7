import { pyodideFile } from '@/lib/server/pyodide-files';

export async function GET(
  request: Request,
  { params }: { params: Promise<{ file: string }> },
): Promise<Response> {
  return pyodideFile(request, (await params).file);
}
