export * from '../../model/heap.js';
