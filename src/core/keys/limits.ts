export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 1024;
export const MAX_NAME_LENGTH = 40;
export const MAX_ACCOUNTS = 200;
export const MAX_CONTACTS = 2000;
/** Of an exported key, or of a public key with the text around it. */
export const MAX_KEY_TEXT_BYTES = 16 * 1024;
export const MAX_BACKUP_BYTES = 16 * 1024 * 1024;

/** In minutes without use. 0 leaves the wallet open until the browser closes. */
export const AUTO_LOCK_CHOICES = [1, 5, 15, 60, 240, 0] as const;
export const DEFAULT_AUTO_LOCK = 15;
