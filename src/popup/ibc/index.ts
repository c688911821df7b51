export { useOrigins } from './origins.ts';
