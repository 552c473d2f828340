/** The specifier that holds the length in `encode` and `decode`, whose unit is a buffer of any type. */
export const BUFFER_LENGTH = "buffer length";
