export * from '../../model/sort.js';
