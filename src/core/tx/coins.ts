export { negated, sumCoins } from '../coins.ts';
