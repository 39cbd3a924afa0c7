/** A file that the user has dropped. Its number tells one drop from the next, since a File is copied on its way. */
export interface ChosenFile {
  id: number;
  file: File;
}

/** Keeps what was made of the last file that could be read, so that a bad one costs nothing. */
export class FileSlot<Loaded> {
  private held?: { id: number; loaded: Loaded };

  constructor(private readonly load: (file: File) => Promise<Loaded>) {}

  async open({ id, file }: ChosenFile): Promise<Loaded> {
    if (this.held?.id === id) return this.held.loaded;
    const loaded = await this.load(file);
    if (!this.held || this.held.id < id) this.held = { id, loaded };
    return loaded;
  }
}
