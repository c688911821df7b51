import { createBuilder } from 'vite';
import { extensionConfig, type Folders, foldersIn } from '../vite.config.ts';

/** Does what `vite build` does, quietly and in any folder. Returns where both browsers' unpacked extensions are. */
export async function buildExtension(outDir?: string): Promise<Folders> {
  const folders = foldersIn(outDir);
  const builder = await createBuilder({ ...extensionConfig(folders), configFile: false, logLevel: 'warn' });
  await builder.buildApp();
  return folders;
}
