export const startOf = (operation: number): string => `s_${operation}`;
export const endOf = (operation: number): string => `e_${operation}`;
export const completionOf = (job: number): string => `C_${job}`;
export const choiceOf = (operation: number, machine: number): string => `y_${operation}_${machine}`;
