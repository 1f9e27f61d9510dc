export function refuseProduction(): void {
  if (process.env.NODE_ENV === 'production') {
    throw new Error(
      'The embedded components are for development, and do not start with NODE_ENV=production.',
    );
  }
}
