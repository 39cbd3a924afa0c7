-- Run as ACCOUNTADMIN, after putting your public key into RSA_PUBLIC_KEY below. Running it again loses nothing.

CREATE WAREHOUSE IF NOT EXISTS fanline_wh WAREHOUSE_SIZE = XSMALL AUTO_SUSPEND = 60 AUTO_RESUME = TRUE;
CREATE DATABASE IF NOT EXISTS fanline;
USE SCHEMA fanline.public;

CREATE ROLE IF NOT EXISTS fanline_reader;
GRANT USAGE ON WAREHOUSE fanline_wh TO ROLE fanline_reader;
GRANT USAGE ON DATABASE fanline TO ROLE fanline_reader;
GRANT USAGE ON SCHEMA fanline.public TO ROLE fanline_reader;
GRANT SELECT ON ALL TABLES IN SCHEMA fanline.public TO ROLE fanline_reader;
GRANT SELECT ON ALL VIEWS IN SCHEMA fanline.public TO ROLE fanline_reader;
GRANT SELECT ON FUTURE TABLES IN SCHEMA fanline.public TO ROLE fanline_reader;
GRANT SELECT ON FUTURE VIEWS IN SCHEMA fanline.public TO ROLE fanline_reader;

CREATE USER IF NOT EXISTS fanline_service
  TYPE = SERVICE
  DEFAULT_ROLE = fanline_reader
  DEFAULT_WAREHOUSE = fanline_wh
  DEFAULT_NAMESPACE = fanline.public;
GRANT ROLE fanline_reader TO USER fanline_service;
ALTER USER fanline_service SET TIMEZONE = 'UTC';
-- The key on one line, without its BEGIN and END lines.
ALTER USER fanline_service SET RSA_PUBLIC_KEY = 'PASTE THE PUBLIC KEY HERE';

-- `fanline load` signs in as a user of its own, so that the dashboard's key can never write.
CREATE ROLE IF NOT EXISTS fanline_loader;
GRANT ROLE fanline_reader TO ROLE fanline_loader;
CREATE USER IF NOT EXISTS fanline_loading
  TYPE = SERVICE
  DEFAULT_ROLE = fanline_loader
  DEFAULT_WAREHOUSE = fanline_wh
  DEFAULT_NAMESPACE = fanline.public;
GRANT ROLE fanline_loader TO USER fanline_loading;
-- To load, give it another key:
-- ALTER USER fanline_loading SET RSA_PUBLIC_KEY = 'PASTE ANOTHER PUBLIC KEY HERE';

-- The tables come last, because each statement fails where a view has the table's name: leave those out.
-- They are valid in DuckDB too, and the sample data is built from them.

CREATE TABLE IF NOT EXISTS portfolios (
  portfolio_id VARCHAR NOT NULL,
  name VARCHAR NOT NULL,
  description VARCHAR,
  is_simulated BOOLEAN NOT NULL DEFAULT FALSE
);

CREATE TABLE IF NOT EXISTS assets (
  asset_id VARCHAR NOT NULL,
  name VARCHAR NOT NULL
);

CREATE TABLE IF NOT EXISTS portfolio_weights (
  portfolio_id VARCHAR NOT NULL,
  asset_id VARCHAR NOT NULL,
  weight DOUBLE NOT NULL
);

CREATE TABLE IF NOT EXISTS asset_returns (
  asset_id VARCHAR NOT NULL,
  return_date DATE NOT NULL,
  simple_return DOUBLE
);

-- Optional. Names the asset whose rows in asset_returns are the change in consumer prices, for a portfolio's forecast.
CREATE TABLE IF NOT EXISTS price_indexes (
  portfolio_id VARCHAR NOT NULL,
  asset_id VARCHAR NOT NULL
);

CREATE TABLE IF NOT EXISTS listings (
  symbol VARCHAR NOT NULL,
  name VARCHAR,
  sector VARCHAR,
  previous_close DOUBLE
);

CREATE TABLE IF NOT EXISTS transactions (
  occurred_at TIMESTAMP,
  latitude DOUBLE,
  longitude DOUBLE,
  amount DOUBLE,
  category VARCHAR
);

-- Optional columns: a portfolio's currency, the size of each position, and the asset that holds a position's weight for it.
ALTER TABLE portfolios ADD COLUMN IF NOT EXISTS currency VARCHAR;
ALTER TABLE portfolio_weights ADD COLUMN IF NOT EXISTS quantity DOUBLE;
ALTER TABLE portfolio_weights ADD COLUMN IF NOT EXISTS market_value DOUBLE;
ALTER TABLE portfolio_weights ADD COLUMN IF NOT EXISTS stand_in VARCHAR;
ALTER TABLE portfolio_weights ADD COLUMN IF NOT EXISTS stand_in_weight DOUBLE;

-- Table by table, so that the loader cannot change who sees what in portfolio_grants.
GRANT INSERT, UPDATE, DELETE ON TABLE portfolios TO ROLE fanline_loader;
GRANT INSERT, DELETE ON TABLE portfolio_weights TO ROLE fanline_loader;
GRANT INSERT ON TABLE assets TO ROLE fanline_loader;
GRANT INSERT, DELETE ON TABLE asset_returns TO ROLE fanline_loader;
GRANT INSERT, DELETE ON TABLE listings TO ROLE fanline_loader;
GRANT INSERT, DELETE ON TABLE transactions TO ROLE fanline_loader;
