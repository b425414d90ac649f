import { openDB, type DBSchema, type IDBPDatabase } from 'idb';

/** A project as it was at one time. `text` is a project file, so it opens through the migrations. */
export interface Snapshot {
  readonly title: string;
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
}

/** Which stored project a tab works on, and the last of its saves that the tab knows of. */
export interface Claim {
  readonly id: number;
  readonly revision: number;
}

export interface StoredProject extends Snapshot, Claim {
  /** True if it was split off because another tab had changed the original. */
  readonly isCopy: boolean;
}

interface Schema extends DBSchema {
  projects: {
    key: number;
    value: Omit<StoredProject, 'id'> & { id?: number };
    indexes: { savedAt: number; title: string };
  };
  versions: {
    key: [project: number, revision: number];
    value: StoredProject;
  };
}

const VERSION_INTERVAL_MS = 120_000;
const MOST_VERSIONS = 50;

const versionsOf = (id: number): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Infinity]);

/** The browser's store of projects. Any call may throw, as when storage is full or blocked. */
export class ProjectStorage {
  private connection?: Promise<IDBPDatabase<Schema>>;

  private async database(): Promise<IDBPDatabase<Schema>> {
    const forget = (): void => void (this.connection = undefined);
    this.connection ??= openDB<Schema>('backlit', 1, {
      upgrade(database) {
        const projects = database.createObjectStore('projects', {
          keyPath: 'id',
          autoIncrement: true,
        });
        projects.createIndex('savedAt', 'savedAt');
        projects.createIndex('title', 'title');
        database.createObjectStore('versions', { keyPath: ['id', 'revision'] });
      },
      // A later Backlit in another tab waits for this before it can upgrade.
      blocking: () => void this.connection?.then((database) => database.close()).then(forget),
      terminated: forget,
    });
    this.connection.catch(forget);
    return this.connection;
  }

  /** The newest first. */
  async projects(): Promise<StoredProject[]> {
    const all = await (await this.database()).getAllFromIndex('projects', 'savedAt');
    return all.reverse() as StoredProject[];
  }

  /** The project of that id if there is one, else the newest. */
  async latest(id?: number): Promise<StoredProject | undefined> {
    const { store } = (await this.database()).transaction('projects');
    const wanted = id === undefined ? undefined : await store.get(id);
    const found = wanted ?? (await store.index('savedAt').openCursor(null, 'prev'))?.value;
    return found as StoredProject | undefined;
  }

  /** The newest first, without the project as it is now. */
  async versions(id: number): Promise<StoredProject[]> {
    return (await (await this.database()).getAll('versions', versionsOf(id))).reverse();
  }

  /**
   * Stores a project in one transaction, and never over a save that `claim` does not know of: it
   * then becomes a copy. With no claim it is new, unless the very same text is stored already.
   * What it replaces is kept as a version every two minutes, and always with `keepPrevious`.
   */
  async save(snapshot: Snapshot, claim?: Claim, keepPrevious = false): Promise<StoredProject> {
    const transaction = (await this.database()).transaction(['projects', 'versions'], 'readwrite');
    const projects = transaction.objectStore('projects');
    const versions = transaction.objectStore('versions');
    const write = async (): Promise<StoredProject> => {
      const stored = (
        claim
          ? await projects.get(claim.id)
          : (await projects.index('title').getAll(snapshot.title)).find(
              ({ text }) => text === snapshot.text,
            )
      ) as StoredProject | undefined;
      const changes = stored?.text !== snapshot.text;
      if (!stored || (changes && stored.revision !== claim?.revision)) {
        const fresh = { ...snapshot, revision: 1, isCopy: stored !== undefined };
        return { ...fresh, id: await projects.add(fresh) };
      }
      const last = (await versions.openCursor(versionsOf(stored.id), 'prev'))?.value;
      const isDue = !last || snapshot.savedAt - last.savedAt >= VERSION_INTERVAL_MS;
      if (changes && (keepPrevious || isDue)) {
        await versions.put(stored);
        const keys = await versions.getAllKeys(versionsOf(stored.id));
        for (const key of keys.slice(0, -MOST_VERSIONS)) await versions.delete(key);
      }
      const next = { ...stored, ...snapshot, revision: stored.revision + Number(changes) };
      await projects.put(next);
      return next;
    };
    // A full disk shows only when the transaction commits.
    const [saved] = await Promise.all([write(), transaction.done]);
    return saved;
  }

  /** With its versions. */
  async remove(id: number): Promise<void> {
    const transaction = (await this.database()).transaction(['projects', 'versions'], 'readwrite');
    await Promise.all([
      transaction.objectStore('projects').delete(id),
      transaction.objectStore('versions').delete(versionsOf(id)),
      transaction.done,
    ]);
  }
}
