export default { printWidth: 120, tabWidth: 4, singleQuote: true, trailingComma: 'none', arrowParens: 'avoid' };
