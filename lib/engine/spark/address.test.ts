import { describe, expect, it } from 'vitest';
import { parseAddress } from './address';

describe('a Spark address', () => {
  it('has a default port, and no TLS unless it asks', () => {
    expect(parseAddress('sc://localhost')).toEqual({
      target: 'localhost:15002',
      loopback: true,
      tls: false,
      headers: {},
    });
    expect(parseAddress('sc://[::1]:7/;use_ssl=true')).toMatchObject({ target: '[::1]:7', loopback: true, tls: true });
  });

  it('sends its token and other parameters as headers', () => {
    const address = parseAddress('sc://spark.example:443/;token=a%3Bb=;user_id=etl;X-Cluster=7');
    expect(address.user).toBe('etl');
    expect(address.headers).toEqual({ authorization: 'Bearer a;b=', 'x-cluster': '7' });
  });

  it('sends a token in the clear only to this machine', () => {
    expect(parseAddress('sc://spark.example/;token=t;use_ssl=false').tls).toBe(true);
    expect(parseAddress('sc://127.0.0.1.example/;token=t').tls).toBe(true);
    expect(parseAddress('sc://127.0.0.1/;token=t').tls).toBe(false);
  });

  it.each([
    'localhost:15002/;token=SECRET',
    'sc://localhost:99999/;token=SECRET',
    'sc://localhost/path;token=SECRET',
    'sc://localhost/;SECRET',
    'sc://localhost/;token=SECRET%0A',
    'sc://localhost/;token=SECRET%',
    'sc://localhost/;token=SECRET;use_ssl=yes',
  ])('refuses %s without repeating it', (text) => {
    expect(() => parseAddress(text)).toThrow(
      expect.objectContaining({ code: 'INVALID_REMOTE', message: expect.not.stringContaining('SECRET') }),
    );
  });
});
