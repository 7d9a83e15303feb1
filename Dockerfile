FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

COPY . /source
RUN pip install --constraint /source/requirements.txt /source \
    && useradd --create-home carryover

USER carryover
WORKDIR /home/carryover
EXPOSE 8000
CMD ["carryover", "serve", "--host", "0.0.0.0", "--port", "8000"]
